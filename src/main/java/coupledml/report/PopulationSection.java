package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.PopulationEstimate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** The mean label, or each class's share, over the whole table. */
record PopulationSection(Page page, Summary summary) implements PageSection {
  /**
   * The teacher's gain in precision is mentioned only above this factor. A smaller gain is within
   * the noise of the intervals' widths.
   */
  private static final double WORTH_SAYING = 1.1;

  @Override
  public void write() {
    List<PopulationEstimate> estimates = PopulationEstimate.SECTION.in(summary).orElse(List.of());
    if (estimates.isEmpty()) {
      return;
    }
    boolean shares = estimates.size() > 1;
    page.element("h2", (shares ? "Each class's share" : "The mean label") + " over the whole table")
        .note(
            (estimates.stream().allMatch(one -> one.interval().equals(one.labelsAlone()))
                    ? "The estimate uses the labels alone, because no teacher's predictions"
                        + " improved it."
                    : "The estimate covers labeled and unlabeled rows. It uses the teacher's"
                        + " predictions for the unlabeled rows, to the extent that they agree"
                        + " with held-out labels.")
                + " The last column says how many labels, drawn at random, would give an equally"
                + " narrow interval. All intervals are 95% intervals.");
    HtmlTable table =
        new HtmlTable(
            shares ? "Class" : "Label",
            "#Estimate",
            "#From the labels alone",
            "#Equivalent labels");
    Comparator<PopulationEstimate> order =
        Comparator.comparing(PopulationEstimate::name, Phrases.classOrder(summary));
    for (PopulationEstimate one : estimates.stream().sorted(order).toList()) {
      table
          .row(one.name())
          .estimate(one.interval(), format(estimates))
          .estimate(one.labelsAlone(), format(estimates))
          .number(Phrases.count(one.equivalentLabels()));
    }
    page.raw(table.finishWithNamesAbove());
  }

  static DoubleFunction<String> format(List<PopulationEstimate> estimates) {
    if (estimates.size() > 1) {
      return Phrases::percent;
    }
    // Choose the digits from the interval's width, because a mean is often more precise than a
    // single label.
    PopulationEstimate mean = estimates.get(0);
    double width = mean.high() - mean.low();
    int digits =
        width > 0 ? 2 + (int) Math.log10(Math.max(1, Math.abs(mean.estimate()) / width)) : 4;
    return value -> Numbers.brief(value, Math.max(3, Math.min(12, digits)));
  }

  /**
   * Returns the estimate to lead with: that of the label, of the positive class, or of the most
   * common class.
   */
  static PopulationEstimate leading(List<PopulationEstimate> estimates) {
    return estimates.size() <= 2
        ? estimates.get(estimates.size() - 1)
        : Collections.max(estimates, Comparator.comparingDouble(PopulationEstimate::estimate));
  }

  /** Returns this section in a sentence or two, for the terminal. */
  static Optional<String> sentence(Summary summary) {
    return PopulationEstimate.SECTION
        .in(summary)
        .filter(all -> !all.isEmpty())
        .map(all -> sentence(all, summary.rows()));
  }

  private static String sentence(List<PopulationEstimate> all, Summary.Rows rows) {
    PopulationEstimate one = leading(all);
    DoubleFunction<String> shown = format(all);
    String subject =
        "Over all "
            + Phrases.count(rows.labeled() + rows.unlabeled())
            + " rows, the "
            + (all.size() > 1 ? "share" : "mean")
            + " of "
            + Cells.quote(one.name());
    if (one.low() == one.high()) {
      return subject + " is " + shown.apply(one.estimate()) + ".";
    }
    String text = subject + " is about " + Headline.ranged(one.interval(), shown) + ".";
    if (one.interval().equals(one.labelsAlone())) {
      return text;
    }
    return text
        + " The labels alone give "
        + Headline.ranged(one.labelsAlone(), shown)
        + (one.equivalentLabels() > WORTH_SAYING * rows.labeled()
            ? ". Without the teacher, the same precision would take about "
                + Phrases.count(Math.round(Numbers.rounded((double) one.equivalentLabels(), 2)))
                + " labels."
            : ".");
  }
}
