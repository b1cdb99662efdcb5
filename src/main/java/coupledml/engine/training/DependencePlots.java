package coupledml.engine.training;

import coupledml.engine.data.Layout;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.MicroClusters;
import coupledml.math.RowVector;
import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Dates;
import coupledml.model.predictor.Background;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Shapley;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Makes the report's plots of each leading column's contribution against its value.
 *
 * <p>Two shortcuts keep this quick. The columns that lie between the plotted ones are treated as a
 * single column, and only a part of the background is used.
 */
final class DependencePlots {
  private static final int COLUMNS = 4;
  private static final int ROWS = 80;
  private static final int BACKGROUND_STRIDE = 4;
  private static final int CATEGORIES = 8;
  private static final Set<Block.Kind> PLOTTED =
      EnumSet.of(Block.Kind.NUMBERS, Block.Kind.TIME, Block.Kind.ONE_HOT);

  private DependencePlots() {}

  /**
   * Returns the plots. With more than two classes, they explain the class with the highest mean
   * probability.
   *
   * @param reliance the model's reliance on each feature, strongest first
   */
  static List<Plots.Dependence> of(
      Task task,
      Deployment deployment,
      Layout layout,
      List<Summary.Reliance> reliance,
      TypicalRows typical) {
    List<Block> leading =
        reliance.stream()
            .flatMap(entry -> firstBlock(layout, entry.feature()).stream())
            .filter(block -> PLOTTED.contains(block.kind()))
            .distinct()
            .limit(COLUMNS)
            .toList();
    if (leading.isEmpty() || typical.outputs().isEmpty()) {
      return List.of();
    }
    int[] cuts =
        IntStream.concat(
                IntStream.of(0, layout.xSize()),
                leading.stream()
                    .flatMapToInt(block -> IntStream.of(block.from(), end(layout, block))))
            .distinct()
            .sorted()
            .toArray();
    List<Block> runs =
        IntStream.range(1, cuts.length)
            .mapToObj(k -> new Block("run " + k, Block.Kind.VECTOR, cuts[k - 1], cuts[k]))
            .toList();
    Background all = deployment.requireBackground();
    Background some =
        new Background(
            IntStream.range(0, all.rows().size())
                .filter(i -> all.rows().size() <= BACKGROUND_STRIDE || i % BACKGROUND_STRIDE == 1)
                .mapToObj(all.rows()::get)
                .toList(),
            all.seed());
    Shapley shapley = new Shapley(deployment, some, runs, false, 0);
    int output = task.explainedOutput(sum(typical.outputs()));
    List<RowVector> rows = typical.rows().stream().limit(ROWS).toList();
    double[][] byRun =
        Matrices.transpose(
            rows.parallelStream()
                .map(x -> shapley.contributions(x, output))
                .toArray(double[][]::new),
            runs.size());
    return leading.stream()
        .map(
            block ->
                plot(layout, block, output, rows, byRun[Arrays.binarySearch(cuts, block.from())]))
        .filter(plot -> !plot.contributions().isEmpty())
        .toList();
  }

  private static double[] sum(List<double[]> outputs) {
    double[] sums = new double[outputs.get(0).length];
    outputs.forEach(one -> Blas.addScaled(sums, 1, one, 0, sums.length));
    return sums;
  }

  /**
   * Returns the first block of features of a column. The name is either that of the column or that
   * of one of its features. Each feature of an unnamed vector counts as a column.
   */
  private static Optional<Block> firstBlock(Layout layout, String name) {
    int featureIndex = layout.featureNames().indexOf(name);
    List<Block> blocks = layout.featureBlocks();
    return blocks.stream()
        .filter(
            block ->
                featureIndex < 0
                    ? block.column().equals(name)
                    : block.from() <= featureIndex && featureIndex < block.to())
        .findFirst()
        .flatMap(
            own ->
                own.column().isEmpty()
                    ? Optional.of(
                        new Block(name, Block.Kind.NUMBERS, featureIndex, featureIndex + 1))
                    : blocks.stream()
                        .filter(block -> block.column().equals(own.column()))
                        .findFirst());
  }

  private static int end(Layout layout, Block first) {
    return layout.featureBlocks().stream()
        .filter(block -> block.column().equals(first.column()))
        .mapToInt(Block::to)
        .max()
        .orElse(first.to());
  }

  private static Plots.Dependence plot(
      Layout layout, Block block, int output, List<RowVector> rows, double[] found) {
    // Against the whole background, a column's contributions would average about 0. Only a part of
    // it was used, so they are centred here.
    double mean = Arrays.stream(found).average().orElseThrow();
    IntFunction<Double> contribution = i -> found[i] - mean;
    if (block.kind() != Block.Kind.ONE_HOT) {
      ToDoubleFunction<Integer> value =
          i ->
              block.kind() == Block.Kind.TIME
                  ? Dates.year(rows.get(i).get(block.from()))
                  : rows.get(i).get(block.from());
      // Each plot is sorted by its own values, so that no one can join the plots back into rows.
      List<Integer> order =
          IntStream.range(0, rows.size())
              .boxed()
              .sorted(Comparator.comparingDouble(value).thenComparing(contribution::apply))
              .toList();
      return new Plots.Dependence(
          block.column(),
          output,
          order.stream().map(value::applyAsDouble).toList(),
          List.of(),
          order.stream().map(contribution::apply).toList());
    }
    Map<Integer, DoubleSummaryStatistics> byFeature = new TreeMap<>();
    for (int i = 0; i < rows.size(); i++) {
      RowVector row = rows.get(i);
      for (int k = row.storedBefore(block.from()); k < row.storedBefore(block.to()); k++) {
        if (row.values()[k] == 1) {
          byFeature
              .computeIfAbsent(row.indexAt(k), unused -> new DoubleSummaryStatistics())
              .accept(contribution.apply(i));
        }
      }
    }
    List<Map.Entry<Integer, DoubleSummaryStatistics>> commonest =
        byFeature.entrySet().stream()
            .filter(featureIndex -> featureIndex.getValue().getCount() >= MicroClusters.MIN_ROWS)
            .sorted(Comparator.comparingLong(featureIndex -> -featureIndex.getValue().getCount()))
            .limit(CATEGORIES)
            .sorted(
                Comparator.comparingDouble(featureIndex -> -featureIndex.getValue().getAverage()))
            .toList();
    return new Plots.Dependence(
        block.column(),
        output,
        List.of(),
        commonest.stream()
            .map(
                featureIndex ->
                    layout
                        .featureNames()
                        .get(featureIndex.getKey())
                        .replaceFirst("^" + Pattern.quote(block.column() + "="), ""))
            .toList(),
        commonest.stream().map(featureIndex -> featureIndex.getValue().getAverage()).toList());
  }
}
