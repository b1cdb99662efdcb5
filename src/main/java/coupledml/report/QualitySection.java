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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The page's figures on how good the model is, all from held-out rows. */
record QualitySection(Page page, Summary summary, Plots plots) implements PageSection {
  private static final double[] DIAGONAL = {0, 1};
  private static final int MOST_CONFUSED_CLASSES = 12;

  // With more classes or longer names than these, a phone has no room for a name beside its row.
  private static final int MOST_CLASSES_BESIDE_NAMES = 4;
  private static final int LONGEST_NAME_BESIDE = 12;

  QualitySection(Page page, Summary summary) {
    this(
        page,
        summary,
        Objects.requireNonNullElse(
            summary.plots(), new Plots(List.of(), List.of(), List.of(), List.of())));
  }

  @Override
  public void write() {
    if (summary.heldOut() == null && summary.quality().isEmpty()) {
      return;
    }
    page.element("h2", "How good the model is")
        .note("Each labeled row was scored by a model that had not seen it.");
    page.grid(
        () -> {
          if (Phrases.isRegression(summary)) {
            predictions();
            intervals();
            roc();
          } else {
            roc();
            thresholds();
            confusion();
            predictions();
          }
        });
  }

  private static <T> double[] each(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  private void predictions() {
    List<Summary.Observation> points = summary.predictions();
    if (points.isEmpty()) {
      return;
    }
    double[] predicted = each(points, Summary.Observation::predicted);
    double[] observed = each(points, Summary.Observation::observed);
    if (Phrases.task(summary).hasClasses()) {
      calibration(predicted, observed);
      return;
    }
    double[] ends = ends(predicted, observed);
    Chart chart =
        new Chart("Predicted against observed", "Predicted", "Observed")
            .cloud("Held-out rows", predicted, observed);
    page.figure(
        "Predicted against observed",
        showsMeans()
            ? "Each point is the mean of several rows, so single rows lie farther from the line."
            : "A point on the line is a perfect prediction.",
        chart.guide("Perfect", ends, ends).inline());
  }

  /**
   * Returns whether the points are means of several rows, as they are in the summary of a saved
   * regression model.
   */
  private boolean showsMeans() {
    return !Phrases.task(summary).hasClasses()
        && summary.predictions().stream().anyMatch(point -> point.rows() > 1);
  }

  private void calibration(double[] predicted, double[] observed) {
    List<Summary.Observation> bins = summary.predictions();
    // The bins of an earlier release's model have no intervals.
    boolean hasBars = bins.get(0).low() != null;
    double[] lows = each(bins, bin -> Objects.requireNonNullElse(bin.low(), bin.observed()));
    double[] highs = each(bins, bin -> Objects.requireNonNullElse(bin.high(), bin.observed()));
    double[] ends = ends(predicted, lows, highs);
    Chart chart =
        Phrases.isRegression(summary)
            ? new Chart("Calibration", "Mean prediction", "Mean label")
            : plots.confusion().size() > 2
                ? new Chart(
                    "Calibration", "Probability of the predicted class", "Share that is right")
                : new Chart("Calibration", "Predicted probability", "Observed share");
    page.figure(
        "Calibration",
        (bins.size() == 1
                ? "All held-out rows are in one bin, because the labels are too few or the"
                    + " predictions too similar for more bins."
                : "Each dot is a bin of held-out rows with similar predictions.")
            + (hasBars
                ? " A bar is a 95% interval. Where a bar does not cross the dashed line, the"
                    + " predictions are probably too high or too low."
                : ""),
        chart
            .estimates("Held-out rows", predicted, observed, lows, highs)
            .guide("Perfect", ends, ends)
            .inline());
  }

  /** The least and the greatest of all the values. */
  private static double[] ends(double[]... values) {
    DoubleSummaryStatistics range =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).summaryStatistics();
    return new double[] {range.getMin(), range.getMax()};
  }

  private void intervals() {
    List<Plots.Band> bands =
        plots.intervals().stream()
            .sorted(Comparator.comparingDouble(Plots.Band::predicted))
            .toList();
    // Do not plot means of labels, which would lie inside the intervals far more often than single
    // labels do.
    if (bands.isEmpty() || showsMeans()) {
      return;
    }
    double[] places = IntStream.rangeClosed(1, bands.size()).asDoubleStream().toArray();
    Chart chart =
        new Chart("90% intervals", "Rows, sorted by prediction", "Observed")
            .ranges(
                "90% interval",
                places, each(bands, Plots.Band::lower), each(bands, Plots.Band::upper))
            .cloud("Label", places, each(bands, Plots.Band::observed));
    page.figure(
        "90% intervals",
        "The prediction intervals contain "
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
            + ". Their width was fitted to the held-out labels, so this does not test them on new"
            + " rows.",
        chart.inline());
  }

  private Comparator<Integer> classOrder() {
    return Comparator.<Integer, String>comparing(
            k -> Phrases.className(summary, k), Phrases.classOrder(summary))
        .thenComparing(Comparator.naturalOrder());
  }

  private void roc() {
    if (plots.roc().isEmpty()) {
      return;
    }
    Chart chart = new Chart("ROC curve", "False-positive rate", "True-positive rate (recall)");
    Comparator<Plots.Roc> order = Comparator.comparing(Plots.Roc::label, classOrder());
    for (Plots.Roc curve : plots.roc().stream().sorted(order).toList()) {
      chart.curve(
          Phrases.className(summary, curve.label()),
          each(curve.falsePositiveRates(), Double::doubleValue),
          each(curve.truePositiveRates(), Double::doubleValue));
    }
    page.figure(
        "ROC curve",
        "The nearer a curve is to the top left, the better the model ranks that class above the"
            + " other rows.",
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
        "Precision is the share of the flagged rows that really are "
            + Cells.quote(Phrases.className(summary, 1))
            + ". Recall is the share of that class's rows that are flagged.",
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
            .sorted(classOrder())
            .mapToInt(Integer::intValue)
            .toArray();
    // Long names would not fit across, so with over two classes the columns are numbered.
    boolean numbered = classes.length > 2;
    HtmlTable table =
        new HtmlTable(
            Stream.concat(
                    Stream.of(numbered ? "True ↓ Predicted →" : "True class"),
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
    boolean crowded =
        classes.length > MOST_CLASSES_BESIDE_NAMES
            || Arrays.stream(classes)
                .anyMatch(k -> Phrases.className(summary, k).length() > LONGEST_NAME_BESIDE);
    page.figure(
        "Confusion matrix",
        "Each cell is a share of all held-out rows. Rows are the true class, and columns the"
            + " predicted class."
            + (numbered ? " The columns are numbered like the rows." : "")
            + (classes.length < shares.size() ? " Only the most common classes are shown." : ""),
        crowded ? table.finishWithNamesAbove() : table.finish());
  }
}
