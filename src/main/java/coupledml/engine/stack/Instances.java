package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A dense training set: the rows of one view and their targets, in random order.
 *
 * @param targets indexed by output and then by row. There is one output for a numeric label or for
 *     two classes, and otherwise one for each class.
 * @param weights the row weights, which have a mean of 1
 * @param clusters each row's cluster id. Rows of one cluster, such as a group, are held out
 *     together.
 * @param synthetic which rows were generated, and are not rows of the table
 */
public record Instances(
    Features features,
    Task task,
    double[][] rows,
    double[][] targets,
    double[] weights,
    long[] clusters,
    boolean[] synthetic) {

  /**
   * Creates a training set whose targets are the labels. Identical rows in one group are merged and
   * their weights added. Otherwise the marginal likelihood would take them as evidence that the
   * labels have no noise.
   */
  public static Instances labeled(Features features, Task task, List<Example> rows) {
    Map<Long, Example> merged = new LinkedHashMap<>();
    for (Example row : rows) {
      long content =
          row.group() == 0
              ? merged.size()
              : Hashes.ofNumber(Hashes.ofRow(row.group(), features.of(row)), row.label());
      merged.merge(content, row, (first, copy) -> first.withWeight(first.weight() + copy.weight()));
    }
    List<Example> distinct = List.copyOf(merged.values());
    return of(
        features, task, distinct, distinct.stream().map(row -> task.truth(row.label())).toList());
  }

  /** Creates a training set whose targets are the outputs of a predictor. */
  public static Instances of(
      Features features, Task task, List<Example> rows, List<double[]> predictions) {
    double mean = rows.stream().mapToDouble(Example::weight).average().orElse(1);
    return new Instances(
        features,
        task,
        rows.stream().map(row -> features.of(row).toArray()).toArray(double[][]::new),
        Matrices.transpose(
            predictions.stream().map(task::targets).toArray(double[][]::new), task.targetCount()),
        rows.stream().mapToDouble(row -> row.weight() / mean).toArray(),
        IntStream.range(0, rows.size())
            .mapToLong(i -> rows.get(i).group() == 0 ? i : rows.get(i).group())
            .toArray(),
        new boolean[rows.size()]);
  }

  public int size() {
    return rows.length;
  }

  public int outputs() {
    return targets.length;
  }

  public Instances where(IntPredicate kept) {
    int[] places = IntStream.range(0, size()).filter(kept).toArray();
    UnaryOperator<double[]> part =
        values -> Arrays.stream(places).mapToDouble(i -> values[i]).toArray();
    return new Instances(
        features,
        task,
        Arrays.stream(places).mapToObj(i -> rows[i]).toArray(double[][]::new),
        Arrays.stream(targets).map(part).toArray(double[][]::new),
        part.apply(weights),
        Arrays.stream(places).mapToLong(i -> clusters[i]).toArray(),
        marks(places.length, k -> synthetic[places[k]]));
  }

  /** Returns a copy in which the rows that match {@code generated} are marked as synthetic. */
  public Instances withSynthetic(IntPredicate generated) {
    return new Instances(
        features, task, rows, targets, weights, clusters, marks(size(), generated));
  }

  /** Returns the rows that are not synthetic. */
  public Instances real() {
    return where(row -> !synthetic[row]);
  }

  private static boolean[] marks(int size, IntPredicate set) {
    boolean[] marks = new boolean[size];
    IntStream.range(0, size).forEach(i -> marks[i] = set.test(i));
    return marks;
  }

  /** The same rows as a regression on other targets. */
  Instances withTargets(double[][] otherTargets, double[] otherWeights) {
    return new Instances(
        features, new Regression(), rows, otherTargets, otherWeights, clusters, synthetic);
  }

  /** Returns at most {@code most} rows, evenly spaced. */
  public Instances thinned(int most) {
    return size() <= most ? this : where(i -> (long) i * most % size() < most);
  }

  /** Returns whether a row is set aside for validation. The rows of one cluster in five are. */
  public boolean isSpare(int row) {
    return Math.floorMod(clusters[row], 5) == 4;
  }

  public Instances plus(Instances more) {
    BinaryOperator<double[]> joined =
        (a, b) -> DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    return new Instances(
        features,
        task,
        Stream.concat(Arrays.stream(rows), Arrays.stream(more.rows)).toArray(double[][]::new),
        IntStream.range(0, outputs())
            .mapToObj(k -> joined.apply(targets[k], more.targets[k]))
            .toArray(double[][]::new),
        joined.apply(weights, more.weights),
        LongStream.concat(Arrays.stream(clusters), Arrays.stream(more.clusters)).toArray(),
        ArrayUtils.addAll(synthetic, more.synthetic));
  }

  /** Returns a regression set whose targets are the model's residuals. */
  public Instances residuals(Predictor model) {
    double[][] left = new double[outputs()][size()];
    List<double[]> outputs = model.predictEach(Arrays.stream(rows).map(RowVector::dense).toList());
    for (int i = 0; i < size(); i++) {
      double[] predicted = task.targets(outputs.get(i));
      for (int k = 0; k < left.length; k++) {
        left[k][i] = targets[k][i] - predicted[k];
      }
    }
    return withTargets(left, weights);
  }

  /** The weighted sum of a model's squared errors. */
  public double error(Predictor model) {
    return Arrays.stream(residuals(model).targets)
        .mapToDouble(
            differences ->
                IntStream.range(0, size())
                    .mapToDouble(i -> weights[i] * differences[i] * differences[i])
                    .sum())
        .sum();
  }

  public double mean(int output) {
    return Blas.dot(targets[output], weights) / Arrays.stream(weights).sum();
  }

  /** The rows, rank-normalised or only standardized. */
  double[][] scaled(boolean rankNormalised) {
    return Arrays.stream(rows)
        .map(RowVector::dense)
        .map(rankNormalised ? features.rankNormalisation()::apply : features.standard()::apply)
        .toArray(double[][]::new);
  }

  /** Combines predictors of the individual targets into one model for the task. */
  public Predictor model(List<Predictor> parts, boolean logOdds) {
    return task.predictorOf(parts, logOdds);
  }
}
