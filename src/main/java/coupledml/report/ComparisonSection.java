package coupledml.report;

import coupledml.model.Summary;
import java.util.List;

/** The model's held-out error beside those of the baselines, and against λ. */
record ComparisonSection(Page page, Summary summary) implements PageSection {
  @Override
  public void write() {
    Summary.HeldOut errors = summary.heldOut();
    if (errors != null) {
      comparison(errors);
      path(errors);
    }
  }

  private void comparison(Summary.HeldOut errors) {
    page.element("h2", "Comparison with the baselines");
    page.note(
        "Held-out "
            + Phrases.metric(summary)
            + " over "
            + summary.folds()
            + " folds; lower is better. Each row was scored by a model that was fitted and chosen"
            + " on the other folds.");
    List<Phrases.Entry> entries = Phrases.comparison(summary, errors);
    double largest = entries.stream().mapToDouble(Phrases.Entry::error).max().orElse(0);
    HtmlTable table = new HtmlTable("Method", "#Error", "#Against labeled-only", "");
    entries.forEach(
        entry ->
            table
                .row(entry.name())
                .number(Phrases.error(entry.error()))
                .number(Phrases.change(entry.error(), errors.labeledOnly()))
                .bar(entry.error(), largest, entry.trained() ? "main" : ""));
    page.raw(table.finish());

    page.note(
        "Constant predicts the same value for every row. Labeled-only is the same learner trained"
            + " on the labeled rows alone. Two-Stage is plain pseudo-labeling by a teacher that"
            + " sees the privileged columns (W). The placebo repeats this model's training with"
            + " those columns shuffled, so any gain that it has too did not come from them.");
    Phrases.caveats(summary).forEach(page::note);
  }

  private void path(Summary.HeldOut errors) {
    List<Summary.PathPoint> points = summary.path();
    if (points.isEmpty()) {
      return;
    }
    Chart chart =
        new Chart(
            "Held-out error against λ",
            "λ, the strength of the coupling",
            "Held-out " + Phrases.metric(summary));
    if (points.get(0).lambda() > 0) {
      chart.logX();
    }
    chart
        .line(
            "Coupled",
            points.stream().mapToDouble(Summary.PathPoint::lambda).toArray(),
            points.stream().mapToDouble(Summary.PathPoint::error).toArray())
        .level("Labeled-only", errors.labeledOnly())
        .level("Two-Stage", errors.twoStage());
    page.figure(
        "Held-out error against λ",
        "With a small λ the model almost ignores the privileged columns. With a large λ it follows"
            + " the teacher.",
        chart.inline());
  }
}
