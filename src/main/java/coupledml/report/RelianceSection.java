package coupledml.report;

import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.report.TeacherTerm;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The page's figures on which columns the model and the teacher use. */
record RelianceSection(Page page, Summary summary) implements PageSection {

  private static final double LEAST_SHARE = 0.0005;

  @Override
  public void write() {
    Plots plots = summary.plots();
    model(plots == null ? List.of() : plots.dependence());
    teacher();
    TeacherTerm.SECTION.in(summary).ifPresent(this::terms);
  }

  private void model(List<Plots.Dependence> dependence) {
    if (summary.reliance().isEmpty()) {
      return;
    }
    double total = summary.reliance().stream().mapToDouble(entry -> Math.abs(entry.effect())).sum();
    page.element("h2", "What the model relies on")
        .note(
            summary.relianceMeasure()
                + " Each is shown as a share of the total for the "
                + summary.reliance().size()
                + " strongest"
                + (summary.reliance().stream().anyMatch(entry -> entry.effect() < 0)
                    ? ", with a minus sign if the column lowers the prediction"
                    : "")
                + ". The shares show association, not cause.")
        .raw(
            Page.bars(
                "Column",
                "Share",
                summary.reliance().stream()
                    .map(entry -> Map.entry(entry.feature(), entry.effect() / total))
                    .toList(),
                Phrases::percent));
    if (dependence.isEmpty()) {
      return;
    }
    page.element("h2", "How the most important columns affect the prediction")
        .note(
            "Each column's estimated contribution to "
                + (Phrases.isRegression(summary)
                    ? "the prediction"
                    : "the probability of "
                        + Cells.quote(
                            Phrases.className(
                                summary,
                                Phrases.task(summary).isBinary() ? 1 : dependence.get(0).label())))
                + ", on a sample of rows.");
    page.grid(() -> dependence.forEach(column -> page.figure(column.column(), "", plot(column))));
  }

  private static String plot(Plots.Dependence column) {
    if (column.values().isEmpty()) {
      return Page.bars(
          "Value",
          "Mean contribution",
          IntStream.range(0, column.categories().size())
              .mapToObj(k -> Map.entry(column.categories().get(k), column.contributions().get(k)))
              .toList(),
          Headline::number);
    }
    return new Chart("Contribution of " + column.column(), "Value", "Contribution")
        .cloud(
            "",
            column.values().stream().mapToDouble(Double::doubleValue).toArray(),
            column.contributions().stream().mapToDouble(Double::doubleValue).toArray())
        .inline();
  }

  private void teacher() {
    List<Summary.Importance> useful =
        summary.privilegedImportance().stream().filter(column -> column.value() > 0).toList();
    if (!useful.isEmpty()) {
      double total = useful.stream().mapToDouble(Summary.Importance::value).sum();
      page.element("h2", "Which privileged columns mattered")
          .note(
              "Permutation importance: how much the teacher's held-out error rises when a column is"
                  + " shuffled, as a share of the total. Correlated columns share the credit, and"
                  + " columns that do not raise the error are left out. This is what the teacher"
                  + " learned from these labels; with more labels, other columns may matter too.")
          .raw(
              Page.bars(
                  "Column",
                  "Share",
                  useful.stream()
                      .filter(column -> column.value() > LEAST_SHARE * total)
                      .map(column -> Map.entry(column.column(), column.value() / total))
                      .toList(),
                  Phrases::percent));
    }
  }

  private void terms(List<TeacherTerm> terms) {
    page.element("h2", "The words and phrases that matter most to the teacher")
        .note(
            "How the teacher's prediction changes when the term is added to a text. Only terms that"
                + " many rows share are shown.")
        .raw(
            Page.bars(
                "Term",
                "Effect",
                terms.stream()
                    .map(term -> Map.entry(term.column() + ": " + term.term(), term.effect()))
                    .toList(),
                Headline::number));
  }
}
