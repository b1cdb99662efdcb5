package coupledml.engine.evaluation;

import coupledml.cluster.Passes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Rows to evaluate that are in an RDD. Shuffles carry tuples, as Kryo cannot build records. */
final class SparkRows extends EvaluationRows {
  private final JavaRDD<EvaluatedRow> rows;
  private final boolean grouped;

  SparkRows(JavaRDD<EvaluatedRow> given, boolean grouped) {
    JavaRDD<EvaluatedRow> inGroups =
        grouped ? given : given.zipWithUniqueId().map(entry -> entry._1().inGroup(entry._2()));
    this.rows = inGroups.flatMap(row -> row.copies().iterator());
    this.grouped = grouped;
  }

  /**
   * Computes the totals. This pass runs first and has no shuffle, so the error for a bad cell
   * reaches the user unchanged.
   */
  @Override
  Map<Integer, Totals> totals(Evaluator evaluator) {
    return Passes.aggregate(
        rows,
        HashMap<Integer, Totals>::new,
        evaluator::add,
        (all, other) -> {
          other.forEach((segment, totals) -> all.merge(segment, totals, Totals::merge));
          return all;
        },
        2);
  }

  @Override
  GroupSums sumByGroup(Terms terms) {
    JavaPairRDD<Tuple2<Integer, Long>, double[]> each =
        rows.mapToPair(
            row -> new Tuple2<>(new Tuple2<>(row.segment(), row.group()), terms.of(row)));
    return grouped ? sumByGroup(each) : gather(each);
  }

  /** Sums terms that are keyed by segment and group. */
  static GroupSums sumByGroup(JavaPairRDD<Tuple2<Integer, Long>, double[]> terms) {
    return gather(terms.reduceByKey(GroupSums::plus, terms.getNumPartitions()));
  }

  private static GroupSums gather(JavaPairRDD<Tuple2<Integer, Long>, double[]> groups) {
    return Passes.aggregate(
        groups.map(group -> group),
        GroupSums::new,
        (sums, group) -> sums.addGroup(group._1()._1(), group._2()),
        GroupSums::merge,
        2);
  }

  @Override
  Ranking rank(List<RocCurve> curves) {
    return new SparkRanking(rows, curves);
  }
}
