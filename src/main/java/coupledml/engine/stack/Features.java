package coupledml.engine.stack;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.tree.Bins;
import coupledml.math.RowVector;
import coupledml.model.predictor.RankNormalisation;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The preprocessing that the model families share for one view, X or (X, W): standardization, rank
 * normalisation and binning. It is fitted to sampled rows and does not use their labels.
 *
 * @param standard the mean and deviation of each column, for models that must stay linear
 * @param rankNormalisation for models that measure distances. It maps a value to the average of two
 *     scores, and standardizes the result. One is the normal quantile of the value's rank, and the
 *     other is a z-score from the median and a percentile range, which is smoothly capped at ±3.
 */
public record Features(Scaling standard, RankNormalisation rankNormalisation, Bins bins)
    implements Serializable {
  private static final double SOFT_LIMIT = 3;
  // The distance from the 10th to the 90th percentile of a normal distribution, in standard
  // deviations.
  private static final double NORMAL_SPAN = 2.56;
  private static final double[] QUANTILES = {
    0, 0.005, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.94, 0.98, 0.995, 1
  };
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final int BINS = 64;

  /** Fits the preprocessing of (X, W). */
  public static Features of(List<Example> sample, Layout layout) {
    int xSize = layout.xSize();
    List<double[]> xs = sample.stream().map(row -> row.x().toArray()).toList();
    List<double[]> ws =
        sample.stream().map(Example::w).filter(Objects::nonNull).map(RowVector::toArray).toList();
    List<Column> columns =
        IntStream.range(0, xSize + layout.wSize())
            .parallel()
            .mapToObj(
                j ->
                    Column.of(
                        (j < xSize ? xs : ws)
                            .stream()
                                .mapToDouble(row -> row[j < xSize ? j : j - xSize])
                                .sorted()
                                .toArray()))
            .toList();
    return new Features(
        new Scaling(
            columns.stream().mapToDouble(Column::mean).toArray(),
            columns.stream().mapToDouble(Column::deviation).toArray()),
        new RankNormalisation(
            columns.stream().map(Column::knots).toArray(double[][]::new),
            columns.stream().map(Column::values).toArray(double[][]::new)),
        Bins.of(sample, layout, BINS).leading(columns.size()));
  }

  private record Column(double mean, double deviation, double[] knots, double[] values) {
    static Column of(double[] sorted) {
      int last = sorted.length - 1;
      if (last < 0 || sorted[0] == sorted[last]) {
        double value = last < 0 ? 0 : sorted[0];
        return new Column(value, 1, new double[] {value}, new double[1]);
      }
      double mean = Arrays.stream(sorted).average().orElseThrow();
      double range = sorted[last] - sorted[0];
      long levels = IntStream.range(0, last).filter(i -> sorted[i] < sorted[i + 1]).count() + 1;
      // Indicators are not scaled to unit variance, which would inflate rare categories. An
      // indicator can have a third value: the mean that was imputed for missing values.
      if (levels == 2 || (levels == 3 && sorted[0] == 0 && range == 1)) {
        double low = (sorted[0] - mean) / range;
        return new Column(
            mean, range, new double[] {sorted[0], sorted[last]}, new double[] {low, low + 1});
      }
      double deviation = spread(sorted);
      double[] knots =
          Arrays.stream(QUANTILES)
              .map(share -> sorted[(int) Math.round(share * last)] + 0.0)
              .distinct()
              .toArray();
      double robust = (sorted[last - last / 10] - sorted[last / 10]) / NORMAL_SPAN;
      double[] values =
          Arrays.stream(knots)
              .map(
                  knot -> {
                    double z = (knot - sorted[last / 2]) / (robust > 0 ? robust : deviation);
                    double rank =
                        Arrays.stream(sorted).map(value -> 1 + Math.signum(knot - value)).sum()
                            / 2
                            / sorted.length;
                    // The normal score spreads out the values at the dense end of a skewed column.
                    return (z / Math.sqrt(1 + z * z / SOFT_LIMIT / SOFT_LIMIT)
                            + NORMAL.inverseCumulativeProbability(rank))
                        / 2;
                  })
              .toArray();
      RankNormalisation draft =
          new RankNormalisation(new double[][] {knots}, new double[][] {values});
      double[] mapped =
          Arrays.stream(sorted).map(value -> draft.apply(RowVector.dense(value))[0]).toArray();
      double center = Arrays.stream(mapped).average().orElseThrow();
      double scale = spread(mapped);
      return new Column(
          mean,
          deviation,
          knots,
          Arrays.stream(values).map(value -> (value - center) / scale).toArray());
    }

    private static double spread(double[] values) {
      double mean = Arrays.stream(values).average().orElseThrow();
      return Math.max(
          1e-150,
          Math.sqrt(
              Arrays.stream(values)
                  .map(value -> (value - mean) * (value - mean))
                  .average()
                  .orElseThrow()));
    }
  }

  public int size() {
    return bins.columns();
  }

  /** Returns the preprocessing of the first {@code columns} columns. */
  public Features leading(int columns) {
    return new Features(
        standard.leading(columns), rankNormalisation.leading(columns), bins.leading(columns));
  }

  /** Returns the preprocessing of these columns followed by those of {@code more}. */
  Features followedBy(Features more) {
    return new Features(
        new Scaling(
            ArrayUtils.addAll(standard.center(), more.standard.center()),
            ArrayUtils.addAll(standard.scale(), more.standard.scale())),
        new RankNormalisation(
            ArrayUtils.addAll(rankNormalisation.knots(), more.rankNormalisation.knots()),
            ArrayUtils.addAll(rankNormalisation.values(), more.rankNormalisation.values())),
        new Bins(
            ArrayUtils.addAll(bins.thresholds(), more.bins.thresholds()), size() + more.size()));
  }

  /** Returns the row's inputs for this view: X, or X followed by W. */
  public RowVector of(Example row) {
    return size() == row.x().size() ? row.x() : row.x().followedBy(requireNonNull(row.w()));
  }
}
