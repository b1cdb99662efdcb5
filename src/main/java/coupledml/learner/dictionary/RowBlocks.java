package coupledml.learner.dictionary;

import coupledml.cluster.Iterators;
import coupledml.cluster.Passes;
import coupledml.engine.data.Example;
import coupledml.math.Matrices;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;

/**
 * The unlabeled rows that have W, left in the cluster and not cached. Each pass reads them again,
 * in blocks of at most {@link AtomValues#RUN} rows. A block holds the scaled columns, followed by
 * the weights.
 */
record RowBlocks(JavaRDD<Example> examples, Scaling scaling, int depth) {

  JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(examples.context());
  }

  /** Makes one pass, which summarises each partition's blocks and merges the summaries. */
  <S extends Serializable> S summarise(
      Function<Iterator<double[][]>, S> summarise, Function2<S, S, S> merge) {
    Scaling scale = scaling;
    return Passes.summarise(
        examples.filter(RowBlocks::isPseudoLabeled),
        rows ->
            summarise.call(
                Iterators.map(
                    Iterators.batches(rows, AtomValues.RUN), batch -> columns(batch, scale))),
        merge,
        depth);
  }

  static boolean isPseudoLabeled(Example row) {
    return !row.isLabeled() && row.w() != null;
  }

  static double[][] columns(List<Example> rows, Scaling scaling) {
    return Matrices.transpose(
        rows.stream().map(row -> ColumnTable.scaled(row, scaling)).toArray(double[][]::new),
        scaling.center().length + 1);
  }
}
