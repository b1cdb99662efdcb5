package coupledml.model.predictor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BlockPredictionTest {
  private static final int FEATURES = ForestScoringTest.FEATURES;

  /** A dense or a sparse row. */
  private static RowVector row(Random random) {
    int[] stored = IntStream.range(0, FEATURES).filter(j -> random.nextBoolean()).toArray();
    RowVector sparse =
        new RowVector(FEATURES, stored, random.doubles(stored.length, -2, 2).toArray());
    return random.nextBoolean() ? sparse : RowVector.dense(sparse.toArray());
  }

  private static LinearPredictor linear(Random random) {
    return new LinearPredictor(random.nextGaussian(), random.doubles(FEATURES, -1, 1).toArray());
  }

  private static KernelPredictor kernel(Random random, double[][] centres, int outputs) {
    return new KernelPredictor(
        MaternBasis.around(centres, random.doubles(FEATURES).toArray()),
        Stream.generate(() -> random.doubles(centres.length, -1, 1).toArray())
            .limit(outputs)
            .toArray(double[][]::new),
        Stream.generate(() -> linear(random)).limit(outputs).toList());
  }

  private static double[][] points(Random random, int count) {
    return Stream.generate(() -> row(random).toArray()).limit(count).toArray(double[][]::new);
  }

  private static Predictor normalisedKernel(Random random, int outputs) {
    double[][] knots =
        Stream.generate(() -> new double[] {-1, 0, 1.5}).limit(FEATURES).toArray(double[][]::new);
    double[][] values =
        Stream.generate(() -> random.doubles(3).sorted().toArray())
            .limit(FEATURES)
            .toArray(double[][]::new);
    return new RankNormalisedPredictor(
        new RankNormalisation(knots, values),
        kernel(random, points(random, 1 + random.nextInt(100)), outputs));
  }

  private static Predictor regressor(Random random) {
    Projection mixing =
        new Projection(
            FEATURES,
            List.of(
                Projection.Piece.copying(new int[] {0, 1, 2, 3, 4}),
                new Projection.Piece(new int[] {4, 5}, new double[] {1, -1}, new double[] {0.5})));
    Predictor sum =
        new SumPredictor(
            List.of(
                mixing.before(ForestScoringTest.forest(random, 9, 20)),
                ForestScoringTest.forest(random, 5, 3000),
                new ExponentialPredictor(normalisedKernel(random, 1), 1, 2, 1),
                linear(random)),
            random.doubles(4).toArray());
    return new ClippedPredictor(new TrendPredictor(sum, 0, 1, 0.3), 0, 3.0);
  }

  private static Predictor classifier(Random random, int classes) {
    int scores = classes == 2 ? 1 : classes;
    return SumPredictor.of(
        List.of(
            new OneVsRestClassifier(List.of(normalisedKernel(random, scores)), classes, false),
            new OneVsRestClassifier(
                Stream.<Predictor>generate(() -> ForestScoringTest.forest(random, 4, 9))
                    .limit(scores)
                    .toList(),
                classes,
                true),
            new LogisticPredictor(Stream.generate(() -> linear(random)).limit(scores).toList())),
        new double[] {0.5, 0.25, 0.25});
  }

  @Property(tries = 15, seed = "34")
  void aRowGetsTheSameBitsAloneAndInABlock(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 600) int count) {
    Random random = new Random(seed);
    List<RowVector> rows = Stream.generate(() -> row(random)).limit(count).toList();

    for (Predictor f : List.of(regressor(random), classifier(random, 2), classifier(random, 3))) {
      assertThat(f.predictEach(rows).toArray(double[][]::new))
          .isDeepEqualTo(rows.stream().map(f::predict).toArray(double[][]::new));
    }
  }

  @Property(tries = 15, seed = "34")
  void aKernelFollowsItsFormula(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] centres = points(random, 1 + random.nextInt(100));
    KernelPredictor f = kernel(random, centres, 2);
    List<RowVector> rows = Stream.generate(() -> row(random)).limit(70).toList();

    double[] found = f.predictBlock(InputBlock.of(rows))[1];
    for (int i = 0; i < found.length; i++) {
      double expected = f.trends().get(1).value(rows.get(i));
      for (int c = 0; c < centres.length; c++) {
        double square = 0;
        for (int j = 0; j < FEATURES; j++) {
          square += Math.pow(f.basis().scales()[j] * (rows.get(i).get(j) - centres[c][j]), 2);
        }
        expected += f.weights()[1][c] * (1 + Math.sqrt(square)) * Math.exp(-Math.sqrt(square));
      }
      assertThat(found[i]).isCloseTo(expected, within(1e-10));
    }
  }
}
