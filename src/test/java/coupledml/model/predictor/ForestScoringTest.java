package coupledml.model.predictor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;

/** The quick ways to score and to explain a forest, against the plain definitions. */
class ForestScoringTest {
  static final int FEATURES = 6;

  /** The second column has two features. */
  private static final int[] STARTS = {0, 1, 3, 4, 5, 6};

  private static final int COLUMNS = STARTS.length - 1;

  /** Values and thresholds come from one small grid, so that they often tie. */
  private static double onGrid(Random random) {
    return (random.nextInt(7) - 3) * (random.nextBoolean() ? 0.5 : -0.5);
  }

  private static RowVector row(Random random) {
    return RowVector.dense(IntStream.range(0, FEATURES).mapToDouble(j -> onGrid(random)).toArray());
  }

  static ForestPredictor forest(Random random, int trees, int mostLeaves) {
    List<Tree> grown =
        Stream.generate(
                () -> {
                  Tree.Builder builder = new Tree.Builder();
                  grow(builder, 0, 1 + random.nextInt(mostLeaves), random);
                  return builder.build();
                })
            .limit(trees)
            .toList();
    return new ForestPredictor(grown, random.doubles(trees).toArray(), new double[FEATURES]);
  }

  private static void grow(Tree.Builder builder, int node, int leaves, Random random) {
    if (leaves == 1) {
      builder.leaf(node, random.nextGaussian());
      return;
    }
    int left = builder.split(node, random.nextInt(FEATURES), onGrid(random));
    int onLeft = 1 + random.nextInt(leaves - 1);
    grow(builder, left, onLeft, random);
    grow(builder, left + 1, leaves - onLeft, random);
  }

  @Property(tries = 60, seed = "34")
  void theMasksFindTheLeafThatAWalkFinds(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int mostLeaves) {
    Random random = new Random(seed);
    ForestPredictor forest = forest(random, 1 + random.nextInt(9), mostLeaves);
    LeafMasks masks = LeafMasks.of(forest);

    assertThat(masks).isNotNull();
    for (int i = 0; i < 50; i++) {
      double[] x = row(random).values();
      double walked =
          IntStream.range(0, forest.trees().size())
              .mapToDouble(t -> forest.weights()[t] * forest.trees().get(t).predict(x))
              .sum();
      assertThat(masks.predict(InputBlock.of(List.of(RowVector.dense(x))), FEATURES)[0])
          .isCloseTo(walked, within(1e-12));
    }
  }

  @Test
  void largeTreesAreWalked() {
    assertThat(LeafMasks.of(forest(new Random(1), 5, 5000))).isNull();
  }

  private static Shapley shapley(Predictor f, List<Block> blocks, List<RowVector> background) {
    List<String> names = IntStream.range(0, f.inputSize()).mapToObj(j -> "x" + j).toList();
    return new Shapley(
        new Deployment(
            f, names, new double[f.inputSize()], List.of(), null, new Background(background, 0)),
        blocks,
        false);
  }

  private static List<Block> blocks() {
    return IntStream.range(0, COLUMNS)
        .mapToObj(c -> new Block("c" + c, Block.Kind.NUMBERS, STARTS[c], STARTS[c + 1]))
        .toList();
  }

  /** The definition: a weighted sum over all subsets of the other columns. */
  private static double[] enumerated(Predictor f, RowVector x, List<RowVector> background) {
    double[] worth = new double[1 << COLUMNS];
    for (int subset = 0; subset < worth.length; subset++) {
      for (RowVector mix : background) {
        for (int c = 0; c < COLUMNS; c++) {
          mix = (subset >> c & 1) == 0 ? mix : mix.spliced(x, STARTS[c], STARTS[c + 1]);
        }
        worth[subset] += f.predict(mix)[0] / background.size();
      }
    }
    double[] values = new double[COLUMNS];
    for (int subset = 0; subset < worth.length; subset++) {
      for (int c = 0; c < COLUMNS; c++) {
        if ((subset >> c & 1) == 0) {
          values[c] +=
              (worth[subset | 1 << c] - worth[subset])
                  / COLUMNS
                  / CombinatoricsUtils.binomialCoefficient(COLUMNS - 1, Integer.bitCount(subset));
        }
      }
    }
    return values;
  }

  @Property(tries = 20, seed = "34")
  void treesAndLinearPartsAreExplainedExactly(@ForAll long seed, @ForAll boolean withFloor) {
    Random random = new Random(seed);
    Projection withinColumns =
        new Projection(
            FEATURES,
            List.of(
                Projection.Piece.copying(new int[] {0, 1, 3, 4, 5}),
                new Projection.Piece(new int[] {1, 2}, new double[] {1, -1}, new double[] {0})));
    Predictor sum =
        new SumPredictor(
            List.of(
                forest(random, 5, 20),
                withinColumns.before(forest(random, 3, 40)),
                new LinearPredictor(1, random.doubles(FEATURES).toArray())),
            new double[] {0.5, 0.3, 0.2});
    Predictor f = withFloor ? new ClippedPredictor(sum, -100) : sum;
    List<RowVector> background = Stream.generate(() -> row(random)).limit(7).toList();
    RowVector x = row(random);

    assertThat(shapley(f, blocks(), background).contributions(x, 0))
        .containsExactly(enumerated(f, x, background), within(1e-10));
  }

  @Property(tries = 20, seed = "34")
  void whatCannotBeExactIsSampledAndStillAddsUp(@ForAll long seed) {
    Random random = new Random(seed);
    Projection acrossColumns =
        new Projection(
            FEATURES,
            List.of(
                Projection.Piece.copying(new int[] {0, 1, 2, 3, 4}),
                new Projection.Piece(new int[] {4, 5}, new double[] {1, -1}, new double[] {0})));
    Predictor f =
        new ClippedPredictor(
            new SumPredictor(
                List.of(forest(random, 5, 20), acrossColumns.before(forest(random, 3, 20))),
                new double[] {0.5, 0.5}),
            0);
    List<RowVector> background = Stream.generate(() -> row(random)).limit(32).toList();
    RowVector x = row(random);
    double[] expected = enumerated(f, x, background);
    double[] found = shapley(f, blocks(), background).contributions(x, 0);

    assertThat(found).containsExactly(expected, within(0.05));
    assertThat(Arrays.stream(found).sum()).isCloseTo(Arrays.stream(expected).sum(), within(1e-10));
  }

  @Test
  void thousandsOfColumnsTakeABoundedNumberOfPredictions() {
    int columns = 3000;
    Random random = new Random(34);
    int[] predictions = {0};
    Predictor squaredSum =
        new Predictor() {
          @Override
          public int inputSize() {
            return columns;
          }

          @Override
          public double[] predict(RowVector x) {
            predictions[0]++;
            return new double[] {Math.pow(x.get(0) + x.get(1), 2)};
          }
        };
    List<RowVector> rows =
        Stream.generate(() -> RowVector.dense(random.doubles(columns).toArray()))
            .limit(33)
            .toList();
    var why =
        shapley(
                squaredSum,
                List.of(new Block("", Block.Kind.VECTOR, 0, columns)),
                rows.subList(1, rows.size()))
            .explain(rows.get(0));

    assertThat(predictions[0]).isLessThan(8192);
    assertThat(why.baseline() + why.contributions().values().stream().mapToDouble(v -> v).sum())
        .isCloseTo(squaredSum.predict(rows.get(0))[0], within(1e-10));
  }
}
