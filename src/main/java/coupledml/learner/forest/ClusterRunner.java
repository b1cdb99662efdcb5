package coupledml.learner.forest;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.TreeGrower;
import coupledml.model.predictor.Tree;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Grows trees in Spark tasks. The table is broadcast once, and so are the targets of each forest.
 * The driver receives the trees, and one prediction for each row.
 */
final class ClusterRunner implements ForestRunner, AutoCloseable {
  private static final int TASKS_PER_CORE = 4;
  private static final long PREDICTIONS_WORTH_A_JOB = 2_000_000;

  private final JavaSparkContext context;
  private final BinnedTable table;
  private final ScopedBroadcast<BinnedTable> shared;

  ClusterRunner(JavaSparkContext context, BinnedTable table) {
    this.context = context;
    this.table = table;
    this.shared = new ScopedBroadcast<>(context, table);
  }

  @Override
  public BinnedTable table() {
    return table;
  }

  @Override
  public List<TreeGrower.Grown> grow(Bagging bagging) {
    ScopedBroadcast<BinnedTable> rows = shared;
    int trees = bagging.settings().trees();
    int tasks = Math.min(trees, TASKS_PER_CORE * context.defaultParallelism());
    try (ScopedBroadcast<Bagging> forest = new ScopedBroadcast<>(context, bagging)) {
      return Tasks.run(
              context,
              bagging.activity(),
              tasks,
              task ->
                  forest
                      .get()
                      .grow(
                          rows.get(),
                          Tasks.boundary(task, tasks, trees),
                          Tasks.boundary(task + 1, tasks, trees)))
          .stream()
          .flatMap(Arrays::stream)
          .toList();
    }
  }

  @Override
  public double[] predict(List<Tree> trees) {
    int count = table.rows();
    if ((long) count * trees.size() < PREDICTIONS_WORTH_A_JOB) {
      return table.predict(trees, 0, count);
    }
    ScopedBroadcast<BinnedTable> rows = shared;
    int tasks = TASKS_PER_CORE * context.defaultParallelism();
    try (ScopedBroadcast<Tree[]> forest =
        new ScopedBroadcast<>(context, trees.toArray(Tree[]::new))) {
      return Tasks.run(
              context,
              "Predicting the unlabeled rows",
              tasks,
              task ->
                  rows.get()
                      .predict(
                          List.of(forest.get()),
                          Tasks.boundary(task, tasks, count),
                          Tasks.boundary(task + 1, tasks, count)))
          .stream()
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
  }

  @Override
  public void close() {
    shared.close();
  }
}
