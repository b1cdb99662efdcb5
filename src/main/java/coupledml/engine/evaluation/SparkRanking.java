package coupledml.engine.evaluation;

import coupledml.cluster.Iterators;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.Tuple3;

/**
 * Exact ROC areas of many curves from one sort. Rows with the same curve and score are summed
 * first, so memory stays bounded however many rows are tied. The sort key is the pair (index of the
 * curve, score).
 */
final class SparkRanking implements EvaluationRows.Ranking {
  private static final int NEGATIVE = 0;
  private static final int POSITIVE = 1;

  private final List<RocCurve> curves;

  /** For each row and curve: whether the row is positive, its weight and its group. */
  private final JavaPairRDD<Tuple2<Integer, Double>, Tuple3<Boolean, Double, Long>> entries;

  /**
   * For each key in ascending order, the total weights of its negative rows and of its positive
   * rows.
   */
  private final JavaPairRDD<Tuple2<Integer, Double>, double[]> ties;

  /**
   * A partition of {@code ties} may start in the middle of a curve. For each partition, this holds
   * the weights of that curve's negative and positive rows in all earlier partitions.
   */
  private final Map<Integer, double[]> before = new HashMap<>();

  private final double[] areas;

  SparkRanking(JavaRDD<EvaluatedRow> rows, List<RocCurve> curves) {
    this.curves = curves;
    this.entries = entries(rows, curves);
    this.ties =
        entries
            .mapValues(row -> row._1() ? new double[] {0, row._2()} : new double[] {row._2(), 0})
            .reduceByKey(GroupSums::plus, rows.getNumPartitions())
            .sortByKey(new KeyOrder());
    this.areas = new double[curves.size()];

    double[][] below = new double[curves.size()][2];
    for (Run run : ties.mapPartitionsWithIndex(SparkRanking::runs, false).collect()) {
      before.putIfAbsent(run.partition, below[run.curve].clone());
      areas[run.curve] += run.orderedPairs + run.weights[POSITIVE] * below[run.curve][NEGATIVE];
      GroupSums.plus(below[run.curve], run.weights);
    }
    for (int c = 0; c < areas.length; c++) {
      areas[c] /= below[c][POSITIVE] * below[c][NEGATIVE];
    }
  }

  private static JavaPairRDD<Tuple2<Integer, Double>, Tuple3<Boolean, Double, Long>> entries(
      JavaRDD<EvaluatedRow> rows, List<RocCurve> curves) {
    Map<Integer, List<Integer>> bySegment =
        IntStream.range(0, curves.size())
            .boxed()
            .collect(Collectors.groupingBy(c -> curves.get(c).segment()));
    return rows.flatMapToPair(
        row ->
            Iterators.map(
                bySegment.getOrDefault(row.segment(), List.of()).iterator(),
                c ->
                    new Tuple2<>(
                        new Tuple2<>(c, curves.get(c).score(row)),
                        new Tuple3<>(curves.get(c).isPositive(row), row.weight(), row.group()))));
  }

  /** The sums over the part of one curve that lies in one partition. */
  private static final class Run implements Serializable {
    private static final long serialVersionUID = 1L;

    final int partition;
    final int curve;
    final double[] weights = new double[2];

    /** The weight of the pairs in which the positive row scores higher; a tie counts half. */
    double orderedPairs;

    Run(int partition, int curve) {
      this.partition = partition;
      this.curve = curve;
    }
  }

  private static Iterator<Run> runs(
      int partition, Iterator<Tuple2<Tuple2<Integer, Double>, double[]>> ties) {
    List<Run> runs = new ArrayList<>();
    ties.forEachRemaining(
        tie -> {
          int curve = tie._1()._1();
          if (runs.isEmpty() || runs.get(runs.size() - 1).curve != curve) {
            runs.add(new Run(partition, curve));
          }
          Run run = runs.get(runs.size() - 1);
          run.orderedPairs += tie._2()[POSITIVE] * (run.weights[NEGATIVE] + tie._2()[NEGATIVE] / 2);
          GroupSums.plus(run.weights, tie._2());
        });
    return runs.iterator();
  }

  @Override
  public double area(RocCurve curve) {
    return areas[curves.indexOf(curve)];
  }

  /**
   * Sorts the rows in the same way as {@code ties}, and merges the two to give each row its rank.
   */
  @Override
  public GroupSums influence() {
    List<RocCurve> all = curves;
    double[] allAreas = areas;
    Map<Integer, double[]> starts = before;
    JavaRDD<Tuple2<Tuple2<Integer, Long>, double[]>> terms =
        entries
            .repartitionAndSortWithinPartitions(ties.partitioner().get(), new KeyOrder())
            .zipPartitions(
                ties.mapPartitionsWithIndex(
                    (partition, own) ->
                        midRanks(own, starts.getOrDefault(partition, new double[2])),
                    false),
                (rows, ranks) -> {
                  Cursor cursor = new Cursor(ranks);
                  return Iterators.map(
                      rows,
                      row -> {
                        int c = row._1()._1();
                        RocCurve curve = all.get(c);
                        boolean positive = row._2()._1();
                        double[] below = cursor.advanceTo(row._1());
                        double placement =
                            positive
                                ? below[NEGATIVE] / curve.negativeWeight()
                                : 1 - below[POSITIVE] / curve.positiveWeight();
                        return new Tuple2<>(
                            new Tuple2<>(curve.segment(), row._2()._3()),
                            curve.influence(positive, row._2()._2(), placement, allAreas[c]));
                      });
                });
    return SparkRows.sumByGroup(JavaPairRDD.fromJavaRDD(terms));
  }

  /**
   * Replaces the weights at each key by its mid-rank: the total weight at lower scores on the same
   * curve, plus half the weight at this score.
   */
  private static Iterator<Tuple2<Tuple2<Integer, Double>, double[]>> midRanks(
      Iterator<Tuple2<Tuple2<Integer, Double>, double[]>> ties, double[] start) {
    Map<Integer, double[]> belowByCurve = new HashMap<>();
    return Iterators.map(
        ties,
        tie -> {
          if (belowByCurve.isEmpty()) {
            belowByCurve.put(tie._1()._1(), start.clone());
          }
          double[] below = belowByCurve.computeIfAbsent(tie._1()._1(), unused -> new double[2]);
          double[] middle = {
            below[NEGATIVE] + tie._2()[NEGATIVE] / 2, below[POSITIVE] + tie._2()[POSITIVE] / 2
          };
          GroupSums.plus(below, tie._2());
          return new Tuple2<>(tie._1(), middle);
        });
  }

  /**
   * Looks up keys in a sorted iterator, as a merge join does. The keys must be requested in
   * ascending order, and each must be present.
   */
  private static final class Cursor {
    private final Iterator<Tuple2<Tuple2<Integer, Double>, double[]>> rest;
    private @Nullable Tuple2<Tuple2<Integer, Double>, double[]> current;

    Cursor(Iterator<Tuple2<Tuple2<Integer, Double>, double[]>> rest) {
      this.rest = rest;
    }

    double[] advanceTo(Tuple2<Integer, Double> key) {
      while (current == null || new KeyOrder().compare(current._1(), key) < 0) {
        current = rest.next();
      }
      return current._2();
    }
  }

  private static final class KeyOrder implements Comparator<Tuple2<Integer, Double>>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public int compare(Tuple2<Integer, Double> a, Tuple2<Integer, Double> b) {
      int byCurve = Integer.compare(a._1(), b._1());
      return byCurve != 0 ? byCurve : Double.compare(a._2(), b._2());
    }
  }
}
