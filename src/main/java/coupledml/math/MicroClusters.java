package coupledml.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Divides rows into clusters of similar rows, none of which has fewer than {@link #MIN_ROWS}. A
 * saved model stores the means of such clusters where it would otherwise store rows.
 *
 * <p>The clusters are those of k-means, started from evenly spaced rows. Clusters that end up too
 * small are dissolved, and their rows join the nearest remaining one. Library versions of k-means
 * have no minimum size, and MLlib's would start a Spark job inside a task.
 */
public final class MicroClusters {
  /** The fewest training rows that a stored centre, leaf or background row may summarise. */
  public static final int MIN_ROWS = 5;

  /**
   * The number of k-means iterations. More make the clusters tighter, but did not make models more
   * accurate.
   */
  private static final int ROUNDS = 4;

  private final double[][] points;

  /** One array for each column, so that the distances to all centres are a few long loops. */
  private final double[][] centres;

  /** Each centre's squared length, or infinity once its cluster has been dissolved. */
  private final double[] squaredLengths;

  private MicroClusters(double[][] points, int count) {
    this.points = points;
    this.centres = new double[points[0].length][count];
    this.squaredLengths = new double[count];
    for (int cluster = 0; cluster < count; cluster++) {
      moveCentre(cluster, points[(int) ((long) cluster * points.length / count)]);
    }
  }

  /**
   * At most {@code most} clusters, as indices of the points. Every point is in exactly one, unless
   * there are too few points for any cluster. The result depends only on the points and their
   * order.
   */
  public static List<int[]> of(double[][] points, int most) {
    int count = Math.min(most, points.length / MIN_ROWS);
    return count == 0 ? List.of() : new MicroClusters(points, count).run();
  }

  public static double[] mean(double[][] points, int[] members) {
    double[] sum = new double[points[0].length];
    for (int member : members) {
      Blas.addScaled(sum, 1, points[member], 0, sum.length);
    }
    return Arrays.stream(sum).map(total -> total / members.length).toArray();
  }

  private List<int[]> run() {
    List<List<Integer>> clusters = assignAll();
    for (int round = 1; round < ROUNDS; round++) {
      for (int cluster = 0; cluster < clusters.size(); cluster++) {
        if (!clusters.get(cluster).isEmpty()) {
          moveCentre(cluster, mean(points, indices(clusters.get(cluster))));
        }
      }
      clusters = assignAll();
    }
    dissolveSmall(clusters);
    return clusters.stream()
        .filter(members -> !members.isEmpty())
        .map(MicroClusters::indices)
        .toList();
  }

  private List<List<Integer>> assignAll() {
    Cancellation.check();
    List<List<Integer>> clusters = new ArrayList<>();
    while (clusters.size() < squaredLengths.length) {
      clusters.add(new ArrayList<>());
    }
    for (int point = 0; point < points.length; point++) {
      clusters.get(nearestCentre(points[point])).add(point);
    }
    return clusters;
  }

  /**
   * Dissolves the clusters that are too small. The smallest go first, because their rows may bring
   * another cluster up to the minimum.
   */
  private void dissolveSmall(List<List<Integer>> clusters) {
    List<Integer> smallestFirst =
        IntStream.range(0, clusters.size())
            .boxed()
            .sorted(Comparator.comparingInt(cluster -> clusters.get(cluster).size()))
            .toList();
    for (int cluster : smallestFirst) {
      if (clusters.get(cluster).size() < MIN_ROWS) {
        squaredLengths[cluster] = Double.POSITIVE_INFINITY;
        for (int point : clusters.set(cluster, new ArrayList<>())) {
          clusters.get(nearestCentre(points[point])).add(point);
        }
      }
    }
  }

  private void moveCentre(int cluster, double[] position) {
    for (int column = 0; column < position.length; column++) {
      centres[column][cluster] = position[column];
    }
    squaredLengths[cluster] = Blas.dot(position, position);
  }

  /** Minimises |centre|² − 2·centre·point, which is the squared distance minus |point|². */
  private int nearestCentre(double[] point) {
    double[] factors = new double[point.length];
    Arrays.setAll(factors, column -> -2 * point[column]);
    double[] distances = squaredLengths.clone();
    Blas.addRows(distances, factors, centres, 0, factors.length, distances.length);
    int nearest = 0;
    for (int cluster = 1; cluster < distances.length; cluster++) {
      if (distances[cluster] < distances[nearest]) {
        nearest = cluster;
      }
    }
    return nearest;
  }

  private static int[] indices(List<Integer> members) {
    return members.stream().mapToInt(Integer::intValue).sorted().toArray();
  }
}
