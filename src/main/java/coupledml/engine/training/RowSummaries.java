package coupledml.engine.training;

import static coupledml.math.MicroClusters.MIN_ROWS;

import coupledml.math.Hashes;
import coupledml.math.MicroClusters;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Replaces each row of a sample by the mean of a small cluster of similar rows, so that a model can
 * store what the sample is like without storing a row.
 *
 * <p>A cluster has at least five different rows, because the mean of one row's copies is that row.
 * If only one or two of a cluster's rows have a non-zero value in some feature, as with a rare
 * category or term, their mean would give that value away. Such a feature is pooled: it takes its
 * mean over all the clusters in which it is that rare. This keeps its mean over the sample
 * unchanged.
 */
final class RowSummaries {
  /**
   * A cluster keeps its own mean of a feature if at least this many of its distinct rows are
   * non-zero there.
   */
  private static final int FEWEST_SHARING = 3;

  /**
   * Only this many rare features are pooled, the commonest first. The rest become 0, so that rows
   * stay sparse.
   */
  private static final int MOST_POOLED = 256;

  /** Rows with more features are hashed into this many coordinates for the clustering. */
  private static final int MOST_COORDINATES = 128;

  /**
   * A combination of categories that is shared by this fraction of the sample identifies no row,
   * and is kept as it is.
   */
  private static final double COMMON_SHARE = 1.0 / 32;

  /** A row's non-zero values, the model's outputs for it, and how often it occurs. */
  private record Distinct(SortedMap<Integer, Double> cells, double[] outputs, int copies) {}

  /** One feature's sum over some rows, and the number of distinct rows in which it is not zero. */
  private record Total(double sum, int sharing) {
    Total plus(Total other) {
      return new Total(sum + other.sum, sharing + other.sharing);
    }
  }

  /** The number of rows in a cluster, copies included, and the totals of the features they use. */
  private record Cluster(int rows, SortedMap<Integer, Total> totals) {
    static Cluster of(List<Distinct> members) {
      SortedMap<Integer, Total> totals = new TreeMap<>();
      for (Distinct row : members) {
        row.cells.forEach(
            (feature, value) ->
                totals.merge(feature, new Total(value * row.copies, 1), Total::plus));
      }
      return new Cluster(members.stream().mapToInt(Distinct::copies).sum(), totals);
    }

    boolean shares(int feature) {
      Total total = totals.get(feature);
      return total != null && total.sharing >= FEWEST_SHARING;
    }
  }

  private RowSummaries() {}

  /**
   * Returns the clusters' means, each repeated once for every row that it replaces. Rows that are
   * too few to form a cluster are left out, so the list may be empty.
   *
   * @param outputs the model's outputs for each row
   * @param unscaled the features of categories, tags and terms, which are not standardized for the
   *     clustering
   */
  static List<RowVector> of(List<RowVector> rows, List<double[]> outputs, BitSet unscaled) {
    List<RowVector> summaries = new ArrayList<>();
    List<Distinct> distinct = distinct(rows, outputs);
    List<Distinct> clustered = new ArrayList<>();
    for (Distinct row : distinct) {
      boolean onlyCategories = row.cells.values().stream().allMatch(value -> value == 1);
      if (onlyCategories && row.copies >= Math.max(MIN_ROWS, COMMON_SHARE * rows.size())) {
        summaries.addAll(Collections.nCopies(row.copies, vector(row.cells, rows.get(0))));
      } else {
        clustered.add(row);
      }
    }
    List<Cluster> clusters =
        MicroClusters.of(points(clustered, unscaled), clustered.size()).stream()
            .map(members -> Cluster.of(Arrays.stream(members).mapToObj(clustered::get).toList()))
            .toList();
    Map<Integer, Double> pooled = pooledMeans(clusters);
    Set<SortedMap<Integer, Double>> real =
        clustered.stream().map(Distinct::cells).collect(Collectors.toSet());
    for (Cluster cluster : clusters) {
      SortedMap<Integer, Double> mean = new TreeMap<>(pooled);
      cluster.totals.forEach(
          (feature, total) -> {
            if (cluster.shares(feature)) {
              mean.put(feature, total.sum / cluster.rows);
            }
          });
      mean.values().removeIf(value -> value == 0);
      // A mean of whole numbers can happen to equal a real row, and is then left out.
      if (!real.contains(mean)) {
        summaries.addAll(Collections.nCopies(cluster.rows, vector(mean, rows.get(0))));
      }
    }
    return summaries;
  }

  private static List<Distinct> distinct(List<RowVector> rows, List<double[]> outputs) {
    Map<SortedMap<Integer, Double>, Distinct> found = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      RowVector row = rows.get(i);
      SortedMap<Integer, Double> cells = new TreeMap<>();
      for (int k = 0; k < row.stored(); k++) {
        if (row.values()[k] != 0) {
          cells.put(row.indexAt(k), row.values()[k]);
        }
      }
      found.merge(
          cells,
          new Distinct(cells, outputs.get(i), 1),
          (first, copy) -> new Distinct(first.cells, first.outputs, first.copies + 1));
    }
    return List.copyOf(found.values());
  }

  /**
   * Turns the rows into points to cluster. The model's outputs count as much as all the features
   * together, so that the clusters' means keep the spread of the predictions however many features
   * there are.
   */
  private static double[][] points(List<Distinct> rows, BitSet unscaled) {
    Map<Integer, Double> deviations = deviations(rows);
    int width = Math.max(1, Math.min(MOST_COORDINATES, deviations.size()));
    int outputs = rows.isEmpty() ? 0 : rows.get(0).outputs.length;
    List<Integer> used = List.copyOf(deviations.keySet());
    double[][] points = new double[rows.size()][width + outputs];
    for (int i = 0; i < points.length; i++) {
      for (Map.Entry<Integer, Double> cell : rows.get(i).cells.entrySet()) {
        int feature = cell.getKey();
        double deviation = unscaled.get(feature) ? 1 : deviations.getOrDefault(feature, 0.0);
        double sign = Hashes.of(0, feature) < 0 ? -1 : 1;
        points[i][Collections.binarySearch(used, feature) % width] +=
            deviation > 0 ? sign * cell.getValue() / deviation : 0;
      }
      for (int k = 0; k < outputs; k++) {
        // An output's last bits may depend on the partitioning. Rounding keeps them from changing
        // the clusters.
        points[i][width + k] = (float) rows.get(i).outputs[k];
      }
    }
    double ofFeatures = centre(points, 0, width);
    double ofOutputs = centre(points, width, width + outputs);
    for (double[] point : points) {
      for (int k = width; k < point.length; k++) {
        point[k] *= ofOutputs > 0 ? Math.sqrt(ofFeatures / ofOutputs) : 0;
      }
    }
    return points;
  }

  /** Returns the standard deviation of each feature that is non-zero in some row. */
  private static SortedMap<Integer, Double> deviations(List<Distinct> rows) {
    SortedMap<Integer, List<Double>> values = new TreeMap<>();
    for (Distinct row : rows) {
      row.cells.forEach(
          (feature, value) ->
              values.computeIfAbsent(feature, unused -> new ArrayList<>()).add(value));
    }
    SortedMap<Integer, Double> deviations = new TreeMap<>();
    values.forEach(
        (feature, cells) -> {
          double mean = cells.stream().mapToDouble(value -> value).sum() / rows.size();
          double squares =
              cells.stream().mapToDouble(value -> (value - mean) * (value - mean)).sum()
                  + (rows.size() - cells.size()) * mean * mean;
          deviations.put(feature, Math.sqrt(squares / rows.size()));
        });
    return deviations;
  }

  /**
   * Subtracts its mean from each coordinate in [from, to), and returns the remaining sum of
   * squares.
   */
  private static double centre(double[][] points, int from, int to) {
    double squares = 0;
    for (int k = from; k < to; k++) {
      int coordinate = k;
      double mean = Arrays.stream(points).mapToDouble(p -> p[coordinate]).average().orElse(0);
      for (double[] point : points) {
        point[k] -= mean;
        squares += point[k] * point[k];
      }
    }
    return squares;
  }

  /**
   * Returns each feature's mean over the clusters in which it is rare. A feature is left out unless
   * at least five rows of those clusters have it.
   */
  private static Map<Integer, Double> pooledMeans(List<Cluster> clusters) {
    SortedMap<Integer, Total> rare = new TreeMap<>();
    for (Cluster cluster : clusters) {
      cluster.totals.forEach(
          (feature, total) -> {
            if (!cluster.shares(feature)) {
              rare.merge(feature, total, Total::plus);
            }
          });
    }
    return rare.entrySet().stream()
        .filter(feature -> feature.getValue().sharing >= MIN_ROWS)
        .sorted(Comparator.comparingInt(feature -> -feature.getValue().sharing))
        .limit(MOST_POOLED)
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                feature ->
                    feature.getValue().sum
                        / clusters.stream()
                            .filter(cluster -> !cluster.shares(feature.getKey()))
                            .mapToInt(Cluster::rows)
                            .sum()));
  }

  /** Returns a row with these values, which is dense if {@code like} is. */
  private static RowVector vector(SortedMap<Integer, Double> cells, RowVector like) {
    RowVector sparse =
        new RowVector(
            like.size(),
            cells.keySet().stream().mapToInt(Integer::intValue).toArray(),
            cells.values().stream().mapToDouble(Double::doubleValue).toArray());
    return like.indices() == null ? RowVector.dense(sparse.toArray()) : sparse;
  }
}
