package coupledml.model.drift;

import coupledml.math.RowVector;
import coupledml.model.drift.Histogram.Kind;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Summarises a sample of the training rows as the histograms of a {@link DriftReference}. */
public final class ReferenceBuilder {
  /**
   * The limit on sampled rows. This many estimate each bin's share to within 2 percentage points.
   */
  public static final int MAX_ROWS = 2048;

  private static final int MAX_HISTOGRAMS = 5000;
  private static final int NUMBER_BINS = 10;
  private static final int CATEGORY_BINS = 25;

  /** The most vector entries, struct fields, tags or terms that are monitored in one column. */
  private static final int MAX_PARTS = 16;

  /**
   * The fewest rows needed to recognise a running number. With fewer, whole numbers may all differ
   * by chance.
   */
  private static final int MIN_RUNNING_NUMBERS = 20;

  private static final int ROUND_DIGITS = 7;
  private static final String INDICATOR = " is missing";

  private final List<RowVector> rows;
  private final long tableRows;
  private final List<String> featureNames;
  private final double[] fills;

  /** The features that mark missing values, by the name of the column or feature that they mark. */
  private final Map<String, Integer> indicators = new HashMap<>();

  /**
   * A builder for one table.
   *
   * @param rows a random sample of X
   * @param tableRows how many rows the sample was drawn from
   * @param fills for each feature, the value that was put in place of a missing one
   */
  public ReferenceBuilder(
      List<RowVector> rows, long tableRows, List<String> featureNames, double[] fills) {
    this.fills = fills;
    this.rows = rows;
    this.tableRows = tableRows;
    this.featureNames = featureNames;
    for (int feature = 0; feature < featureNames.size(); feature++) {
      String name = featureNames.get(feature);
      if (name.endsWith(INDICATOR)) {
        indicators.put(name.substring(0, name.length() - INDICATOR.length()), feature);
      }
    }
  }

  /** The histograms of the columns that these blocks of features belong to. */
  public List<Histogram> ofColumns(List<Block> blocks) {
    List<Histogram> histograms = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Block block : blocks) {
      // Use only a column's first block. Later blocks hold its indicators and features derived from
      // the first.
      if (block.column().isEmpty() || seen.add(block.column())) {
        ofBlock(block).limit(MAX_HISTOGRAMS - histograms.size()).forEach(histograms::add);
      }
    }
    return List.copyOf(histograms);
  }

  /**
   * The histograms of predictions.
   *
   * @param reported for each row, the number or each class's probability
   */
  public static List<Histogram> ofPredictions(List<double[]> reported) {
    if (reported.size() < Histogram.MIN_ROWS) {
      return List.of();
    }
    int outputs = reported.get(0).length;
    int first = outputs == 2 ? 1 : 0;
    return IntStream.range(first, outputs)
        .mapToObj(
            k ->
                histogram(
                    new Source(
                        DriftReference.PREDICTION, Kind.NUMBER, k, k + 1, -1, outputs - first),
                    false,
                    // Round to a float, because the last bits depend on the order in which training
                    // summed the rows.
                    reported.stream().mapToDouble(row -> (float) row[k]).toArray()))
        .toList();
  }

  /** The components of a {@link Histogram} that say where its value comes from. */
  private record Source(
      String column, Kind kind, int from, int to, int indicator, int candidates) {}

  private Stream<Histogram> ofBlock(Block block) {
    String column = block.column();
    if (column.isEmpty()) {
      return IntStream.range(block.from(), block.to())
          .mapToObj(feature -> ofScalar(featureNames.get(feature), Kind.NUMBER, feature));
    }
    int indicator = indicators.getOrDefault(column, -1);
    int end = indicator == block.to() - 1 ? indicator : block.to();
    return switch (block.kind()) {
      case ONE_HOT -> of(new Source(column, Kind.CATEGORY, block.from(), end, indicator, 1));
      case HASHED -> of(new Source(column, Kind.HASHED, block.from(), end, indicator, 1));
      case TIME -> Stream.of(ofScalar(column, Kind.ADVANCING, block.from()));
      case TAGS, TERMS ->
          commonestFeatures(block)
              .flatMap(
                  j ->
                      of(
                          new Source(
                              column, Kind.PRESENCE, j, j + 1, indicator, end - block.from())));
      case NUMBERS, VECTOR, COMPONENTS ->
          featureNames.get(block.from()).equals(column)
              ? Stream.of(ofScalar(column, Kind.NUMBER, block.from()))
              : ofEntries(block);
    };
  }

  private Stream<Histogram> of(Source source) {
    // Without an indicator, training sees a missing vector only as imputed entries, and cannot
    // count it as missing.
    return Stream.of(histogram(source, source.kind() != Kind.ENTRY, values(source)));
  }

  private Histogram ofScalar(String column, Kind declared, int feature) {
    int indicator = indicators.getOrDefault(column, -1);
    double[] values = values(new Source(column, Kind.NUMBER, feature, feature + 1, indicator, 1));
    double fill = fills[feature];
    // If the imputed mean is a round number such as 2, real cells may hold it too. A mean such as
    // 2.0371... can only mark a missing cell.
    boolean ambiguous =
        indicator < 0
            && Numbers.rounded(fill, ROUND_DIGITS) == fill
            && Arrays.stream(values).anyMatch(value -> value == fill);
    if (indicator < 0 && !ambiguous) {
      Arrays.setAll(values, i -> values[i] == fill ? Double.NaN : values[i]);
    }
    Kind kind = isRunningNumber(values) ? Kind.ADVANCING : declared;
    return histogram(
        new Source(column, kind, feature, feature + 1, indicator, 1), !ambiguous, values);
  }

  /**
   * Returns whether the values look like row numbers: whole numbers that all differ, in a range not
   * much larger than the table.
   */
  private boolean isRunningNumber(double[] values) {
    if (Arrays.stream(values)
        .anyMatch(value -> !Double.isNaN(value) && value != Math.rint(value))) {
      return false;
    }
    double[] sorted = Binning.sortedFinite(values);
    return sorted.length >= MIN_RUNNING_NUMBERS
        && sorted[sorted.length - 1] - sorted[0] <= 2.0 * tableRows
        && IntStream.range(1, sorted.length).allMatch(i -> sorted[i] > sorted[i - 1]);
  }

  /** Returns histograms of evenly spaced entries of a vector or struct. */
  private Stream<Histogram> ofEntries(Block block) {
    int[] entries =
        IntStream.range(block.from(), block.to())
            .filter(feature -> !featureNames.get(feature).endsWith(INDICATOR))
            .toArray();
    int count = Math.min(MAX_PARTS, entries.length);
    return IntStream.range(0, count)
        .mapToObj(i -> entries[(int) ((long) i * entries.length / count)])
        .flatMap(
            j -> {
              int indicator = indicators.getOrDefault(featureNames.get(j), -1);
              return of(new Source(block.column(), Kind.ENTRY, j, j + 1, indicator, count));
            });
  }

  private Stream<Integer> commonestFeatures(Block block) {
    int[] counts = new int[block.to() - block.from()];
    for (RowVector row : rows) {
      int end = row.storedBefore(block.to());
      for (int k = row.storedBefore(block.from()); k < end; k++) {
        counts[row.indexAt(k) - block.from()] += row.values()[k] == 0 ? 0 : 1;
      }
    }
    return IntStream.range(block.from(), block.to())
        .boxed()
        .sorted(Comparator.comparingInt(feature -> -counts[feature - block.from()]))
        .limit(MAX_PARTS);
  }

  private double[] values(Source source) {
    return rows.stream()
        .mapToDouble(
            x -> Histogram.value(source.kind(), source.from(), source.to(), source.indicator(), x))
        .toArray();
  }

  private static Histogram histogram(Source source, boolean countsMissing, double[] values) {
    boolean categories = source.kind() == Kind.CATEGORY || source.kind() == Kind.HASHED;
    double[] sorted =
        Arrays.stream(Binning.sortedFinite(values))
            .filter(value -> !categories || value >= 0)
            .toArray();
    double[] edges = Binning.edges(sorted, categories ? CATEGORY_BINS : NUMBER_BINS);
    int[] counts = new int[edges.length + 3];
    Histogram histogram =
        new Histogram(
            source.column(),
            source.kind(),
            source.from(),
            source.to(),
            source.indicator(),
            countsMissing,
            source.candidates(),
            values.length,
            edges,
            counts);
    Arrays.stream(values).forEach(value -> counts[histogram.binOf(value)]++);
    if (source.kind() == Kind.CATEGORY) {
      // By the Good-Turing estimate, unseen categories occur in new rows about as often as the
      // rarest known ones did in training. Rows with rare categories are counted here as well as in
      // their own bins, which makes this an upper bound.
      counts[histogram.unlistedBin()] += rowsWithRareValues(sorted);
    }
    Arrays.setAll(counts, bin -> counts[bin] < Histogram.MIN_ROWS ? 0 : counts[bin]);
    return histogram;
  }

  private static int rowsWithRareValues(double[] sorted) {
    int rare = 0;
    for (int start = 0, end = 0; start < sorted.length; start = end) {
      while (end < sorted.length && sorted[end] == sorted[start]) {
        end++;
      }
      rare += end - start < Histogram.MIN_ROWS ? end - start : 0;
    }
    return rare;
  }
}
