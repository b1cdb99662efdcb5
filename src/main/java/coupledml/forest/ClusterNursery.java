package coupledml.forest;

import coupledml.model.predictor.Tree;
import coupledml.views.Shared;
import coupledml.views.Tasks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Grows trees as Spark tasks. The table is broadcast once, and each forest's targets once. Trees
 * and one prediction a row come back to the driver.
 */
final class ClusterNursery implements Nursery, AutoCloseable {
  private static final int TASKS_PER_CORE = 4;
  private static final long PREDICTIONS_WORTH_A_JOB = 2_000_000;

  private final JavaSparkContext context;
  private final BinnedTable table;
  private final Shared<BinnedTable> shared;

  ClusterNursery(JavaSparkContext context, BinnedTable table) {
    this.context = context;
    this.table = table;
    this.shared = new Shared<>(context, table);
  }

  @Override
  public BinnedTable table() {
    return table;
  }

  @Override
  public List<TreeGrower.Grown> grow(Lesson lesson, ForestSettings settings) {
    Shared<BinnedTable> rows = shared;
    int tasks = Math.min(settings.trees(), TASKS_PER_CORE * context.defaultParallelism());
    try (Shared<Lesson> targets = new Shared<>(context, lesson)) {
      return Tasks.run(
              context,
              lesson.teacher() ? "Growing the trees of g" : "Growing the trees of f",
              tasks,
              task ->
                  IntStream.range(
                          Tasks.boundary(task, tasks, settings.trees()),
                          Tasks.boundary(task + 1, tasks, settings.trees()))
                      .mapToObj(new TreeGrower(rows.get(), targets.get(), settings)::grow)
                      .toArray(TreeGrower.Grown[]::new))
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
    Shared<BinnedTable> rows = shared;
    int tasks = TASKS_PER_CORE * context.defaultParallelism();
    try (Shared<Tree[]> forest = new Shared<>(context, trees.toArray(Tree[]::new))) {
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
