package coupledml.learner.dictionary;

import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The scaled training rows, stored column by column.
 *
 * <p>The rows are sorted into segments, so that a fit can leave out or reweight a whole segment
 * without reading its rows. There is a segment for each fold's labeled rows with W, one for each
 * fold's labeled rows without W, and a last one for the unlabeled rows, in hash order.
 *
 * @param labels one for each labeled row
 * @param samplePositions each labeled row's position in the labeled sample
 */
record ColumnTable(
    double[][] columns,
    int xSize,
    double[] weights,
    double[] labels,
    int[] samplePositions,
    List<Segment> segments)
    implements Serializable {
  static final int UNLABELED = -2;

  /** The rows in [from, to). The unlabeled segment has the fold {@link #UNLABELED}. */
  record Segment(int from, int to, int fold, boolean hasW) implements Serializable {
    boolean isLabeled() {
      return fold != UNLABELED;
    }
  }

  /**
   * Builds the table.
   *
   * @param unlabeled rows that are already scaled and ordered, each with its weight as the last
   *     entry
   */
  static ColumnTable of(LabeledSample sample, Scaling scaling, List<double[]> unlabeled) {
    int labeled = sample.size();
    IntUnaryOperator kind =
        i -> 2 * sample.foldOf()[i] + (sample.rows().get(i).w() == null ? 1 : 0);
    int[] positions =
        IntStream.range(0, labeled)
            .boxed()
            .sorted(Comparator.comparingInt(kind::applyAsInt))
            .mapToInt(Integer::intValue)
            .toArray();
    List<Segment> segments = new ArrayList<>();
    for (int from = 0, to = 1; from < labeled; from = to++) {
      int key = kind.applyAsInt(positions[from]);
      while (to < labeled && kind.applyAsInt(positions[to]) == key) {
        to++;
      }
      segments.add(new Segment(from, to, key / 2, key % 2 == 0));
    }
    segments.add(new Segment(labeled, labeled + unlabeled.size(), UNLABELED, true));
    List<double[]> rows =
        Stream.concat(
                Arrays.stream(positions).mapToObj(i -> scaled(sample.rows().get(i), scaling)),
                unlabeled.stream())
            .toList();
    int width = scaling.center().length;
    double[][] columns = Matrices.transpose(rows.toArray(double[][]::new), width + 1);
    return new ColumnTable(
        Arrays.copyOf(columns, width),
        sample.rows().get(0).x().size(),
        columns[width],
        Arrays.stream(positions).mapToDouble(i -> sample.rows().get(i).label()).toArray(),
        positions,
        segments);
  }

  /**
   * Returns a table with the same labeled rows, followed by {@code unlabeled} rows of zeros for the
   * caller to fill.
   */
  ColumnTable withRoomFor(int unlabeled) {
    int rows = labeled() + unlabeled;
    UnaryOperator<double[]> resized =
        column -> Arrays.copyOf(Arrays.copyOf(column, labeled()), rows);
    List<Segment> parts = new ArrayList<>(segments);
    parts.set(parts.size() - 1, new Segment(labeled(), rows, UNLABELED, true));
    return new ColumnTable(
        Arrays.stream(columns).map(resized).toArray(double[][]::new),
        xSize,
        resized.apply(weights),
        labels,
        samplePositions,
        parts);
  }

  /**
   * Returns a table with the same labeled rows and {@code count} evenly spaced unlabeled ones,
   * which are reweighted to stand for all.
   */
  ColumnTable thinnedTo(int count) {
    ColumnTable sample = withRoomFor(count);
    for (int k = 0; k < count; k++) {
      int row = labeled() + Tasks.boundary(k, count, rows() - labeled());
      for (int j = 0; j < columns.length; j++) {
        sample.columns[j][labeled() + k] = columns[j][row];
      }
      sample.weights[labeled() + k] = weights[row];
    }
    double factor = unlabeledWeight() / sample.unlabeledWeight();
    for (int row = labeled(); row < sample.rows(); row++) {
      sample.weights[row] *= factor;
    }
    return sample;
  }

  private double unlabeledWeight() {
    return Arrays.stream(weights, labeled(), rows()).sum();
  }

  /** Returns a table of rows that have only X, for scoring. */
  static ColumnTable ofInputs(List<RowVector> xs, Scaling scaling) {
    int size = xs.get(0).size();
    return new ColumnTable(
        Matrices.transpose(xs.stream().map(scaling::apply).toArray(double[][]::new), size),
        size,
        new double[xs.size()],
        new double[0],
        new int[0],
        List.of());
  }

  /** Returns a row's scaled X and W, followed by its weight. An absent W is all zeros. */
  static double[] scaled(Example row, Scaling scaling) {
    double[] values =
        Arrays.copyOf(
            scaling.apply(row.w() == null ? row.x() : row.x().followedBy(row.w())),
            scaling.center().length + 1);
    values[values.length - 1] = row.weight();
    return values;
  }

  int rows() {
    return weights.length;
  }

  int labeled() {
    return labels.length;
  }

  /** Returns the first {@code width} values of one row. */
  double[] row(int row, int width) {
    return IntStream.range(0, width).mapToDouble(j -> columns[j][row]).toArray();
  }

  /**
   * Returns the placebo's table. W is shuffled among the labeled rows that have it, and separately
   * among the unlabeled rows.
   */
  ColumnTable withShuffledW(long seed) {
    int[] source = IntStream.range(0, rows()).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    for (boolean labeled : List.of(true, false)) {
      int[] deck =
          segments.stream()
              .filter(segment -> segment.hasW() && segment.isLabeled() == labeled)
              .flatMapToInt(segment -> IntStream.range(segment.from(), segment.to()))
              .toArray();
      for (int i = deck.length - 1; i > 0; i--) {
        int other = deck[random.nextInt(i + 1)];
        int kept = source[deck[i]];
        source[deck[i]] = source[other];
        source[other] = kept;
      }
    }
    double[][] shuffled = columns.clone();
    Arrays.setAll(
        shuffled,
        j ->
            j < xSize
                ? columns[j]
                : Arrays.stream(source).mapToDouble(row -> columns[j][row]).toArray());
    return new ColumnTable(shuffled, xSize, weights, labels, samplePositions, segments);
  }

  /**
   * Evaluates atoms on every row. Several threads call the sink at once, each for different rows.
   */
  void evaluate(AtomValues atoms, AtomValues.Sink sink) {
    int runs = (rows() + AtomValues.RUN - 1) / AtomValues.RUN;
    int parts = Math.min(runs, 2 * Runtime.getRuntime().availableProcessors());
    IntUnaryOperator start =
        part -> Math.min(rows(), Tasks.boundary(part, parts, runs) * AtomValues.RUN);
    IntStream.range(0, parts)
        .parallel()
        .forEach(
            part ->
                atoms.evaluate(columns, start.applyAsInt(part), start.applyAsInt(part + 1), sink));
  }

  /** Sums the values within each segment. Rows past the end of the array count as zero. */
  double[] segmentSums(double[] values) {
    return segments.stream()
        .mapToDouble(
            segment ->
                Arrays.stream(
                        values,
                        Math.min(segment.from(), values.length),
                        Math.min(segment.to(), values.length))
                    .sum())
        .toArray();
  }

  /** Returns the weighted sum of a function of the label within each segment. */
  double[] labelSums(DoubleUnaryOperator function) {
    return segmentSums(
        IntStream.range(0, labeled())
            .mapToDouble(i -> weights[i] * function.applyAsDouble(labels[i]))
            .toArray());
  }

  /** Returns the same rows without the columns before {@code first}. */
  ColumnTable columnsFrom(int first) {
    return new ColumnTable(
        Arrays.copyOfRange(columns, first, columns.length),
        Math.max(0, xSize - first),
        weights,
        labels,
        samplePositions,
        segments);
  }
}
