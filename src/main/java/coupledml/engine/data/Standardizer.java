package coupledml.engine.data;

import static java.util.Objects.requireNonNull;

import coupledml.math.Blas;
import coupledml.math.ColumnStats;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The centre and scale of each column of (X, W, Y). All columns are centred, which is harmless
 * because intercepts are not penalized. The label, 0/1 columns and text terms are not scaled. A
 * constant column gets an infinite scale, which turns its rounding noise into exact zeros.
 */
public record Standardizer(double[] center, double[] scale) implements Serializable {

  // If the given rows have less than this share of a column's overall variance, the column is
  // scaled by the overall variance.
  private static final double LEAST_VARIANCE_SHARE = 0.01;

  public static Standardizer of(DataProfile<?> profile, boolean standardize) {
    return of(profile, List.of(profile.features(), profile.privileged()), standardize);
  }

  /**
   * Creates a standardizer for the given columns of sparse rows. A column is centred only if its
   * mean exceeds its standard deviation, so that mostly-zero columns stay sparse.
   */
  public static Standardizer ofSparse(DataProfile<?> profile, int[] columns) {
    Standardizer full = of(profile, true);
    double[] center = new double[columns.length + 1];
    double[] scale = new double[center.length];
    for (int k = 0; k < columns.length; k++) {
      double mean = full.center[columns[k]];
      center[k] = mean * mean > profile.variance(columns[k]) ? mean : 0;
      scale[k] = full.scale[columns[k]];
    }
    return new Standardizer(center, scale);
  }

  /** Creates a standardizer from the labeled rows, for a learner that trains on those alone. */
  public static Standardizer ofLabeled(DataProfile<?> profile, boolean standardize) {
    return of(profile, profile.labeledViews(), standardize);
  }

  private static Standardizer of(
      DataProfile<?> profile, List<ColumnStats> views, boolean standardize) {
    int size = profile.features().size() + profile.privileged().size() + 1;
    double[] center = new double[size];
    double[] scale = new double[size];
    int next = 0;
    for (int view = 0; view < views.size(); view++) {
      ColumnStats stats = views.get(view);
      // Text terms are not scaled. At unit variance each, thousands of rare terms would outweigh
      // the other columns.
      BitSet terms = profile.layout().features(view > 0, Block.Kind.TERMS);
      for (int j = 0; j < stats.size(); j++) {
        center[next] = stats.mean(j);
        ColumnStats all =
            next < profile.features().size() ? profile.features() : profile.privileged();
        // If the column barely varies in these rows, dividing by their deviation would make its
        // values huge in all other rows.
        boolean varies =
            stats.variance(j) > LEAST_VARIANCE_SHARE * all.variance(j) && !all.isBinary(j);
        scale[next++] =
            stats.variance(j) == 0
                ? Double.POSITIVE_INFINITY
                : standardize && !terms.get(j) ? (varies ? stats : all).scale(j) : 1;
      }
    }
    center[next] = profile.labels().mean(0);
    scale[next] = 1;
    return new Standardizer(center, scale);
  }

  /**
   * Converts an intercept and coefficients for the first standardized columns into a model of the
   * raw columns.
   */
  public LinearPredictor toRaw(double[] standardized, double addedIntercept) {
    double[] coefficients = new double[standardized.length - 1];
    Arrays.setAll(coefficients, j -> standardized[j + 1] / scale[j]);
    return new LinearPredictor(
        addedIntercept + standardized[0] - Blas.dot(coefficients, center), coefficients);
  }

  /**
   * Returns the Gram matrix of the standardized (1, X, W, Y), which is all zeros if {@code moments}
   * is null.
   */
  public double[][] gram(@Nullable Moments moments) {
    int size = center.length + 1;
    return moments == null ? new double[size][size] : moments.gram(center, scale);
  }

  public double labelMean() {
    return center[center.length - 1];
  }

  /** The standardized (1, x). */
  public double[] features(RowVector x) {
    double[] row = new double[x.size() + 1];
    x.copyTo(row, 1);
    return standardized(row);
  }

  /** The standardized (1, x, w) of a row that has W. */
  public double[] richFeatures(Example example) {
    double[] row = new double[center.length];
    example.x().copyTo(row, 1);
    requireNonNull(example.w()).copyTo(row, 1 + example.x().size());
    return standardized(row);
  }

  private double[] standardized(double[] row) {
    for (int j = 1; j < row.length; j++) {
      row[j] = (row[j] - center[j - 1]) / scale[j - 1];
    }
    row[0] = 1;
    return row;
  }

  /**
   * Returns the scaling of (X, W), or the identity if {@code standardize} is false. It is rounded
   * to about a millionth of each column's standard deviation. Otherwise the order of summation
   * would change its last bits, and some learners would amplify that into a different model.
   */
  public static Scaling scaling(DataProfile<?> profile, boolean standardize) {
    Standardizer exact = of(profile, true);
    int size = exact.center.length - 1;
    double[] scale =
        IntStream.range(0, size)
            .mapToDouble(
                j -> standardize && Double.isFinite(exact.scale[j]) ? (float) exact.scale[j] : 1)
            .toArray();
    return new Scaling(
        IntStream.range(0, size)
            .mapToDouble(j -> standardize ? snapped(exact.center[j], scale[j]) : 0)
            .toArray(),
        scale);
  }

  /** Rounds the value to a multiple of about a millionth of {@code scale}. */
  public static double snapped(double value, double scale) {
    double step = Math.scalb(1.0, Math.getExponent(scale) - 20);
    return Math.rint(value / step) * step;
  }
}
