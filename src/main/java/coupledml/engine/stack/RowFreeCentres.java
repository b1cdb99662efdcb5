package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Hashes;
import coupledml.math.MicroClusters;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Centres for a kernel model that is going to be saved. None of them is a training row.
 *
 * <p>Most are the means of clusters of at least {@link MicroClusters#MIN_ROWS} distinct rows. A
 * small table has too few such clusters to describe a curved function, so further centres are drawn
 * from a normal distribution. Those depend only on the mean and covariance of all the rows.
 */
public final class RowFreeCentres {
  /**
   * The number of rows to cluster for each centre. With this many, few clusters are too small to
   * use, and clustering still costs less than the fit.
   */
  private static final int CLUSTERED_ROWS_PER_CENTRE = 12;

  private RowFreeCentres() {}

  /**
   * At most {@code maxCentres} points on the rank-normalised scale, and none for a table of under
   * five distinct rows.
   *
   * @param scales the kernel's weight for each column
   */
  public static double[][] of(Instances data, double[] scales, int maxCentres, long seed) {
    Set<Long> seen = new HashSet<>();
    double[][] rows =
        Arrays.stream(data.real().thinned(CLUSTERED_ROWS_PER_CENTRE * maxCentres).scaled(true))
            .filter(row -> seen.add(Hashes.ofRow(0, RowVector.dense(row))))
            .toArray(double[][]::new);
    double[][] means = clusterMeans(rows, scales, maxCentres);
    int missing = Math.min(data.size(), maxCentres / 2) - means.length;
    return means.length == 0 || missing <= 0
        ? means
        : Stream.concat(Arrays.stream(means), normalDraws(rows, seed).limit(missing))
            .toArray(double[][]::new);
  }

  /** Rows are clustered by the kernel's own distance, which weighs each column by its scale. */
  private static double[][] clusterMeans(double[][] rows, double[] scales, int most) {
    double[][] points = new double[rows.length][scales.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < scales.length; j++) {
        points[i][j] = rows[i][j] * scales[j];
      }
    }
    return MicroClusters.of(points, most).stream()
        .map(members -> MicroClusters.mean(rows, members))
        .toArray(double[][]::new);
  }

  private static Stream<double[]> normalDraws(double[][] rows, long seed) {
    int columns = rows[0].length;
    double[] ones = DoubleStream.generate(() -> 1).limit(rows.length).toArray();
    Moments moments = Moments.of(columns, i -> rows[i], new double[0][], ones);
    // The small ridge keeps the factor finite where a column is constant or repeats another.
    Cholesky scatter = Cholesky.of(moments.ridgeSystem(columns, column -> 1e-6));
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(
        () -> {
          double[] noise = DoubleStream.generate(random::nextGaussian).limit(columns).toArray();
          double[] point = moments.mean().clone();
          Blas.addScaled(point, 1 / Math.sqrt(rows.length), scatter.correlate(noise), 0, columns);
          return point;
        });
  }
}
