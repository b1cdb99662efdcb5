package coupledml.model.drift;

import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.drift.HistogramComparison.Rise;
import coupledml.model.encoding.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts new rows into the bins of a model's reference, and compares their counts with it.
 *
 * <pre>{@code
 * DriftMonitor monitor = model.deployment().driftMonitor(model.encoding());
 * DriftCounts counts = monitor.newCounts();
 * counts.add(monitor.bins(column -> cells[column] == null, x, prediction));  // for each row
 * List<ColumnDrift> drift = monitor.compare(counts, 1);
 * }</pre>
 */
public final class DriftMonitor implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * An alarm requires that the share of rows in some set of bins has risen by at least this much.
   */
  public static final double ALARM_RISE = 0.1;

  /** The chance of any alarm on unchanged rows, over all columns and segments. */
  private static final double ALARM_LEVEL = 0.05;

  /**
   * The minimum rise and the significance level for gross drift, which {@code predict} warns about.
   */
  private static final double GROSS_RISE = 0.25;

  private static final double GROSS_LEVEL = 0.001;

  private final DriftReference reference;
  private final List<String> featureNames;
  private final List<String> classes;

  /**
   * The histograms of the columns, followed by those of the predictions and of the held-out
   * predictions.
   */
  private final List<Histogram> histograms;

  /**
   * The position of each histogram's first bin in the counts. The last entry is the total number of
   * bins.
   */
  private final int[] offsets;

  /** For each column histogram, the position of its column among the model's inputs, or -1. */
  private final int[] positions;

  /**
   * A monitor for one model.
   *
   * @param columns the names of the model's input columns
   * @param classes the names of the label's classes; empty for a number
   */
  public DriftMonitor(
      DriftReference reference,
      List<String> columns,
      List<String> featureNames,
      List<String> classes) {
    this.reference = reference;
    this.featureNames = featureNames;
    this.classes = classes;
    this.histograms =
        Stream.of(reference.columns(), reference.predictions(), reference.heldOutPredictions())
            .flatMap(List::stream)
            .toList();
    this.offsets = new int[histograms.size() + 1];
    for (int h = 0; h < histograms.size(); h++) {
      offsets[h + 1] = offsets[h] + histograms.get(h).counts().length;
    }
    Map<String, Integer> byName = new HashMap<>();
    IntStream.range(0, columns.size()).forEach(i -> byName.put(columns.get(i), i));
    this.positions =
        reference.columns().stream()
            .mapToInt(one -> byName.getOrDefault(one.column(), -1))
            .toArray();
  }

  public DriftCounts newCounts() {
    return new DriftCounts(offsets[histograms.size()]);
  }

  /**
   * Returns the bin of one row in each histogram. The result can be added to several counts, such
   * as those of the table and of a segment.
   *
   * @param isMissing whether the row's cell is missing, by the column's position in the encoding
   * @param x the encoded row, as {@code Deployment.checked} returns it
   * @param prediction null if only the columns are to be compared
   */
  public int[] bins(IntPredicate isMissing, RowVector x, @Nullable Prediction prediction) {
    int[] bins = new int[prediction == null ? positions.length : histograms.size()];
    for (int h = 0; h < positions.length; h++) {
      Histogram histogram = histograms.get(h);
      boolean missing =
          histogram.countsMissing() && positions[h] >= 0 && isMissing.test(positions[h]);
      bins[h] = offsets[h] + (missing ? histogram.missingBin() : histogram.binOf(x));
    }
    for (int h = positions.length; prediction != null && h < bins.length; h++) {
      Histogram histogram = histograms.get(h);
      double value =
          classes.size() > 2
              ? prediction.probabilities().getOrDefault(classes.get(histogram.from()), Double.NaN)
              : prediction.value();
      bins[h] = offsets[h] + histogram.binOf(value);
    }
    return bins;
  }

  /**
   * The drift of each column and, last, of the prediction.
   *
   * @param tables how many sets of counts are compared in all, such as the whole table and each of
   *     its segments. They share the 5% chance of a false alarm.
   */
  public List<ColumnDrift> compare(DriftCounts counts, int tables) {
    Map<String, List<HistogramComparison>> columns = byColumn(counts);
    double level = ALARM_LEVEL / tables / (columns.size() + 1);
    List<ColumnDrift> drift = new ArrayList<>();
    columns.forEach((name, parts) -> drift.add(ofColumn(name, parts, level)));
    if (!reference.predictions().isEmpty()) {
      boolean anyAlarm = drift.stream().anyMatch(ColumnDrift::alarm);
      ColumnDrift prediction = ofPrediction(counts, level, ALARM_LEVEL / 2 / tables);
      drift.add(
          prediction.alarm() && !anyAlarm && hasAdvanced(counts, level)
              ? new ColumnDrift(
                  prediction.column(),
                  prediction.distance(),
                  false,
                  prediction.change()
                      + "; the cause may be a date or counter that has moved past its training"
                      + " range")
              : prediction);
    }
    return drift;
  }

  /**
   * Returns the columns that have changed so much that the new table is probably faulty, the worst
   * first. Unseen categories are ignored, since they have their own warning.
   */
  public List<ColumnDrift> grossDrift(DriftCounts counts) {
    Map<String, List<HistogramComparison>> columns = byColumn(counts);
    List<ColumnDrift> changed = new ArrayList<>();
    columns.forEach(
        (name, parts) ->
            largestRise(parts, GROSS_RISE, GROSS_LEVEL / columns.size())
                .filter(rise -> !rise.isOfUnlistedCategories())
                .ifPresent(
                    rise ->
                        changed.add(new ColumnDrift(name, distance(parts), true, describe(rise)))));
    changed.sort(Comparator.comparingDouble(column -> -column.distance()));
    return changed;
  }

  private List<HistogramComparison> comparisons(DriftCounts counts, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            h ->
                new HistogramComparison(
                    histograms.get(h), counts.between(offsets[h], offsets[h + 1])))
        .toList();
  }

  private Map<String, List<HistogramComparison>> byColumn(DriftCounts counts) {
    return comparisons(counts, 0, positions.length).stream()
        .map(one -> isAdvancing(one) ? one.ofMissingValues() : one)
        .collect(
            Collectors.groupingBy(
                one -> one.reference().column(), LinkedHashMap::new, Collectors.toList()));
  }

  private static boolean isAdvancing(HistogramComparison comparison) {
    return comparison.reference().kind() == Histogram.Kind.ADVANCING;
  }

  private boolean hasAdvanced(DriftCounts counts, double level) {
    return comparisons(counts, 0, positions.length).stream()
        .anyMatch(one -> isAdvancing(one) && one.significantRise(ALARM_RISE, level).isPresent());
  }

  private ColumnDrift ofColumn(String name, List<HistogramComparison> parts, double level) {
    Optional<String> change = largestRise(parts, ALARM_RISE, level).map(this::describe);
    return new ColumnDrift(name, distance(parts), change.isPresent(), change.orElse(""));
  }

  private String describe(Rise rise) {
    return ChangePhrases.of(rise, entryName(rise.histogram()), featureNames);
  }

  /** The name of a vector's entry or a struct's field; empty for any other column. */
  private String entryName(Histogram histogram) {
    return histogram.kind() == Histogram.Kind.ENTRY
        ? Cells.quote(featureNames.get(histogram.from()))
        : "";
  }

  /**
   * Tests the predictions for drift. An alarm requires that they differ from both references,
   * because neither is exact: a flexible model's predictions are more spread out on its training
   * rows than on new rows, and the held-out predictions come from slightly different models.
   */
  private ColumnDrift ofPrediction(DriftCounts counts, double level, double heldOutLevel) {
    int end = positions.length + reference.predictions().size();
    List<HistogramComparison> inSample = comparisons(counts, positions.length, end);
    List<HistogramComparison> heldOut = comparisons(counts, end, histograms.size());
    boolean confirmed =
        heldOut.isEmpty() || largestRise(heldOut, ALARM_RISE, heldOutLevel).isPresent();
    Optional<String> change =
        largestRise(inSample, ALARM_RISE, level)
            .filter(rise -> confirmed)
            .map(rise -> ChangePhrases.of(rise, predictionName(rise.histogram()), featureNames));
    return new ColumnDrift(
        DriftReference.PREDICTION,
        confirmed ? distance(inSample) : Math.min(distance(inSample), distance(heldOut)),
        change.isPresent(),
        change.orElse(""));
  }

  private String predictionName(Histogram histogram) {
    return histogram.from() < classes.size()
        ? "a probability of " + Cells.quote(classes.get(histogram.from()))
        : "a prediction";
  }

  private static Optional<Rise> largestRise(
      List<HistogramComparison> parts, double minRise, double level) {
    return parts.stream()
        .flatMap(one -> one.significantRise(minRise, level / one.reference().candidates()).stream())
        .max(Comparator.comparingDouble(Rise::size));
  }

  private static double distance(List<HistogramComparison> parts) {
    return parts.stream().mapToDouble(HistogramComparison::distance).max().orElse(0);
  }
}
