package coupledml.report;

import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The page's figures on how good the model is, all from held-out rows. */
record QualitySection(Page page, Summary summary, Plots plots) {
  private static final double[] DIAGONAL = {0, 1};
  private static final int MOST_CONFUSED_CLASSES = 12;

  void write() {
    page.element("h2", "How good the model is")
        .note("Each labeled row was scored by a model that had not seen it.");
    page.grid(
        () -> {
          roc();
          thresholds();
          confusion();
          predictions();
          intervals();
        });
  }

  private static <T> double[] each(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  private void predictions() {
    double[] predicted = each(summary.predictions(), Summary.Observation::predicted);
    double[] observed = each(summary.predictions(), Summary.Observation::observed);
    DoubleSummaryStatistics range =
        DoubleStream.concat(Arrays.stream(predicted), Arrays.stream(observed)).summaryStatistics();
    double[] ends = {range.getMin(), range.getMax()};
    if (summary.metric().equals("brier")) {
      Chart chart =
          new Chart("Calibration", "Predicted probability", "Observed share")
              .line("Held-out rows, binned", predicted, observed);
      page.figure(
          "Calibration",
          "Probabilities can be trusted where the two lines meet.",
          chart.guide("Perfect", ends, ends).inline());
    } else {
      Chart chart =
          new Chart("Predicted against observed", "Predicted", "Observed")
              .cloud("Held-out rows", predicted, observed);
      page.figure(
          "Predicted against observed",
          "A point on the line is a perfect prediction.",
          chart.guide("Perfect", ends, ends).inline());
    }
  }

  private void intervals() {
    List<Plots.Band> bands =
        plots.intervals().stream()
            .sorted(Comparator.comparingDouble(Plots.Band::predicted))
            .toList();
    if (bands.isEmpty()) {
      return;
    }
    double[] places = IntStream.rangeClosed(1, bands.size()).asDoubleStream().toArray();
    Chart chart =
        new Chart("90% intervals", "Rows, by their prediction", "Observed")
            .ranges(
                "90% interval",
                places, each(bands, Plots.Band::lower), each(bands, Plots.Band::upper))
            .cloud("Label", places, each(bands, Plots.Band::observed));
    page.figure(
        "90% intervals",
        "They hold "
            + bands.stream()
                .filter(band -> band.lower() <= band.observed() && band.observed() <= band.upper())
                .count()
            + " of these "
            + bands.size()
            + " labels, and their mean width is "
            + Headline.number(
                Arrays.stream(each(bands, band -> band.upper() - band.lower()))
                    .average()
                    .orElseThrow())
            + ".",
        chart.inline());
  }

  private void roc() {
    if (plots.roc().isEmpty()) {
      return;
    }
    Chart chart =
        new Chart("ROC curve", "Share of the other rows flagged", "Share of the class found");
    for (Plots.Roc curve : plots.roc()) {
      chart.curve(
          Phrases.className(summary, curve.label()),
          each(curve.falsePositiveRates(), Double::doubleValue),
          each(curve.truePositiveRates(), Double::doubleValue));
    }
    page.figure(
        "ROC curve",
        "The nearer to the top left, the better the ranking.",
        chart.guide("Chance", DIAGONAL, DIAGONAL).inline());
  }

  private void thresholds() {
    List<Summary.Threshold> all = summary.thresholds();
    if (all.isEmpty()) {
      return;
    }
    List<Summary.Threshold> flagging = all.stream().filter(one -> one.precision() != null).toList();
    double[] cuts = each(all, Summary.Threshold::threshold);
    Chart chart =
        new Chart("Precision and recall", "Flag a row above this probability", "Share")
            .curve(
                "Precision",
                each(flagging, Summary.Threshold::threshold),
                each(flagging, one -> Objects.requireNonNull(one.precision())))
            .curve("Recall", cuts, each(all, Summary.Threshold::recall))
            .curve("Rows flagged", cuts, each(all, Summary.Threshold::flagged));
    page.figure(
        "Choosing a threshold",
        "Precision is the share of flagged rows that are "
            + Cells.quote(Phrases.className(summary, 1))
            + ", and recall the share of those that is flagged.",
        chart.inline());
  }

  private void confusion() {
    List<List<Double>> shares = plots.confusion();
    if (shares.isEmpty()) {
      return;
    }
    int[] classes =
        IntStream.range(0, shares.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    k -> -Arrays.stream(each(shares.get(k), Double::doubleValue)).sum()))
            .limit(MOST_CONFUSED_CLASSES)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    // Long names would not fit across, so with over two classes the columns are numbered.
    boolean numbered = classes.length > 2;
    HtmlTable table =
        new HtmlTable(
            Stream.concat(
                    Stream.of("True class"),
                    IntStream.range(0, classes.length)
                        .mapToObj(
                            k ->
                                "#"
                                    + (numbered
                                        ? k + 1
                                        : "Predicted "
                                            + StringUtils.abbreviate(
                                                Phrases.className(summary, k), 20))))
                .toArray(String[]::new));
    for (int k = 0; k < classes.length; k++) {
      table.row((numbered ? k + 1 + ". " : "") + Phrases.className(summary, classes[k]));
      for (int predicted : classes) {
        table.shaded(shares.get(classes[k]).get(predicted), predicted == classes[k]);
      }
    }
    page.figure(
        "Confusion matrix",
        "The share of all rows, by their true class and, across, the predicted one."
            + (classes.length < shares.size() ? " Only the commonest classes are shown." : ""),
        table.finish());
  }
}
