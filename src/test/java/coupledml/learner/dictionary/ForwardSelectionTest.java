package coupledml.learner.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.model.Atom;
import coupledml.model.Dictionary;
import coupledml.model.Summary;
import coupledml.model.format.AtomJson;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Atoms;
import coupledml.model.predictor.Deployment;
import coupledml.spark.CoupledDictionaryRegressionModel;
import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class ForwardSelectionTest {

  /** A user's own dictionary: the squares of the columns. */
  public static final class Squares implements Dictionary {
    record Square(int column) implements Atom {
      @Override
      public double value(double[] row) {
        return row[column] * row[column];
      }
    }

    @Override
    public List<Atom> atoms(List<double[]> sample, int size, long seed) {
      return IntStream.range(0, sample.get(0).length).<Atom>mapToObj(Square::new).toList();
    }
  }

  /** The raw columns, but as a user's dictionary, which is scanned. */
  public static final class Scanned implements Dictionary {
    @Override
    public List<Atom> atoms(List<double[]> sample, int size, long seed) {
      return IntStream.range(0, sample.get(0).length)
          .<Atom>mapToObj(Atoms.Coordinate::new)
          .toList();
    }
  }

  private static FittedStage train(
      List<Example> rows,
      Options options,
      DictionarySettings settings,
      int folds,
      long localCells) {
    Layout layout = Layout.numbered(rows.get(0).x().size(), rows.get(0).w().size());
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(
            rows, layout, DictionaryLearner.plan(layout, new Folding(folds, false, 0), settings));
    return Training.run(
        new DictionaryLearner(
            profile,
            options,
            settings,
            RowSource.of(
                rows,
                () -> JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext()),
                localCells)),
        profile,
        options);
  }

  /** A negative {@code localCells} takes the built-in columns, which need no scan. */
  private static Map<?, ?> rounds(List<Example> rows, double lambda, int count, long localCells) {
    Summary summary =
        train(
                rows,
                LinearFits.fixed(Method.COUPLED, lambda, null, null, false),
                new DictionarySettings(
                    localCells < 0 ? "columns" : Scanned.class.getName(), null, count, false),
                0,
                localCells)
            .summary();
    return (Map<?, ?>) ((List<?>) summary.details().get("rounds")).get(0);
  }

  static double[] numbers(Map<?, ?> rounds, String key) {
    return ((List<?>) rounds.get(key))
        .stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 1_000_000, 0})
  void matchesTheGoldenOrdersOnTheDriverAndOnSpark(long localCells) {
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    for (JsonElement expected : Golden.expected("forwardSelection").getAsJsonArray()) {
      Map<?, ?> rounds =
          rounds(Golden.examples("y"), Golden.number(expected, "lambda"), 6, localCells);
      for (String key : List.of("atomsF", "atomsG", "objective")) {
        assertThat(numbers(rounds, key))
            .containsExactly(Golden.numbers(expected, key), within(1e-10));
      }
    }
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
  }

  @Property(tries = 10, seed = "1")
  void equalsBruteForceRefitting(@ForAll long seed) {
    List<Example> drawn = Generated.rows(seed, 15, 30, 6, 3, 1, 1);
    List<Example> rows =
        IntStream.range(0, 45).mapToObj(i -> drawn.get(i).withWeight(1 + i % 3)).toList();
    double[][] z =
        rows.stream().map(row -> row.x().followedBy(row.w()).toArray()).toArray(double[][]::new);
    double[] forF = rows.stream().mapToDouble(Example::weight).toArray();
    double[] forG =
        rows.stream().mapToDouble(row -> row.weight() * (row.isLabeled() ? 3 : 1)).toArray();
    UnaryOperator<double[]> labelsThen =
        other ->
            IntStream.range(0, 45)
                .mapToDouble(i -> i < 15 ? rows.get(i).label() : other[i])
                .toArray();
    List<Integer> atomsF = new ArrayList<>();
    List<Integer> atomsG = new ArrayList<>();
    double[] g = new double[45];
    for (int round = 0; round < 5; round++) {
      g =
          addBest(
              z,
              9,
              atomsG,
              labelsThen.apply(addBest(z, 6, atomsF, labelsThen.apply(g), forF)),
              forG);
    }
    Map<?, ?> rounds = rounds(rows, 3, 5, seed % 2 == 0 ? -1 : 1_000_000);
    assertThat(List.of(rounds.get("atomsF"), rounds.get("atomsG")))
        .isEqualTo(List.of(atomsF, atomsG));
  }

  private static double[] addBest(
      double[][] z, int width, List<Integer> chosen, double[] target, double[] weights) {
    ToDoubleFunction<Integer> error =
        atom -> {
          double[] fitted =
              refit(z, Stream.concat(chosen.stream(), Stream.of(atom)).toList(), target, weights);
          return IntStream.range(0, target.length)
              .mapToDouble(i -> weights[i] * Math.pow(target[i] - fitted[i], 2))
              .sum();
        };
    chosen.add(
        IntStream.range(0, width)
            .boxed()
            .filter(atom -> !chosen.contains(atom))
            .min(Comparator.comparingDouble(error))
            .orElseThrow());
    return refit(z, chosen, target, weights);
  }

  private static double[] refit(
      double[][] z, List<Integer> atoms, double[] target, double[] weights) {
    RealMatrix design =
        MatrixUtils.createRealMatrix(z)
            .getSubMatrix(
                IntStream.range(0, z.length).toArray(),
                atoms.stream().mapToInt(Integer::intValue).toArray());
    RealMatrix roots =
        MatrixUtils.createRealDiagonalMatrix(Arrays.stream(weights).map(Math::sqrt).toArray());
    return design
        .operate(
            new SingularValueDecomposition(roots.multiply(design))
                .getSolver()
                .solve(roots.operate(MatrixUtils.createRealVector(target))))
        .toArray();
  }

  @Property(tries = 10, seed = "2")
  void degenerateAtomsAreSkippedAndTheObjectiveNeverRises(@ForAll long seed) {
    List<Example> rows =
        Generated.rows(seed).stream()
            .map(
                row -> {
                  double[] x = row.x().values();
                  return Generated.withX(row, 0, x[0], x[0], x[1], x[1] + 1e-9 * x[2], x[3]);
                })
            .toList();
    Map<?, ?> rounds = rounds(rows, 5, 12, seed % 2 == 0 ? -1 : 1_000_000);
    assertThat(numbers(rounds, "atomsF")).hasSize(3).contains(1, 5).doesNotContain(0, 2);
    double[] objective = numbers(rounds, "objective");
    assertThat(objective).hasSize(12);
    for (int k = 1; k < objective.length; k++) {
      assertThat(objective[k]).isLessThanOrEqualTo(objective[k - 1] + 1e-10);
    }
  }

  @Test
  void aRefitOfAllColumnsIsLinearTwoStage() {
    List<Example> rows = Golden.examples("y");
    Deployment refit =
        train(
                rows,
                LinearFits.fixed(Method.COUPLED, 1.0, 0.0, 0.5, true),
                new DictionarySettings("columns", null, 8, true),
                0,
                1_000_000)
            .deployment();
    Deployment twoStage =
        LinearFits.train(rows, LinearFits.fixed(Method.TWO_STAGE, null, 0.0, 0.5, true), 0, null)
            .deployment();
    assertThat(refit.predict(rows.get(0).x()))
        .containsExactly(twoStage.predict(rows.get(0).x()), within(1e-5));
  }

  @Test
  void aUsersOwnDictionaryTrainsSavesAndLoads(@TempDir Path folder) throws IOException {
    List<Example> rows =
        Generated.rows(1, 80, 200, 4, 2, 0, 0).stream()
            .map(
                row ->
                    row.isLabeled()
                        ? Generated.withLabel(row, 3 * Math.pow(row.x().values()[2], 2))
                        : row)
            .toList();
    new CoupledDictionaryRegressor()
        .setPrivilegedCols("w")
        .setDictionary(Squares.class.getName())
        .setStandardization(false)
        .setLambdas(1e6)
        .setNumAtoms(4)
        .setFinalFit("iterate")
        .setNumFolds(0)
        .fit(SharedSpark.frame(rows))
        .save(folder.resolve("model").toString());
    assertThat(
            CoupledDictionaryRegressionModel.load(folder.resolve("model").toString())
                .predict(Vectors.dense(1, 1, 2, 1)))
        .isCloseTo(12, within(0.01));
    assertThatThrownBy(() -> AtomJson.requireStorable(row -> row[0], new double[1]))
        .hasMessageContaining("Make it a record");
  }

  @Test
  void radialAtomsLearnACurveThatRidgeCannot() {
    List<Example> rows =
        Generated.rows(2, 100, 400, 2, 2, 0, 0).stream()
            .map(
                row ->
                    row.isLabeled()
                        ? Generated.withLabel(
                            row, Math.cos(2 * row.x().values()[0]) + row.w().values()[0] / 3)
                        : row)
            .toList();
    Summary.HeldOut errors =
        train(
                rows,
                Options.DEFAULT,
                new DictionarySettings("rbf", null, null, null),
                5,
                RowSource.LOCAL_CELLS)
            .summary()
            .heldOut();
    assertThat(errors.coupled())
        .isLessThan(0.35 * LinearFits.tuned(rows).summary().heldOut().coupled());
  }
}
