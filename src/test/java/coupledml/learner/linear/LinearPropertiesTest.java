package coupledml.learner.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Deployment;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinearPropertiesTest {
  private static final Options FIXED = LinearFits.fixed(Method.COUPLED, 2.0, 1.5, 0.7, true);

  @Property(tries = 20, seed = "1")
  void theLimitsAreLabeledOnlyAndTwoStage(@ForAll long seed) {
    List<Example> rows = Generated.rows(seed);
    assertThat(LinearFits.solve(rows, LinearFits.fixed(Method.COUPLED, 1e-10, 2.0, 3e-10, true)))
        .containsExactly(
            LinearFits.solve(rows, LinearFits.fixed(Method.LABELED_ONLY, null, 2.0, null, true)),
            within(1e-8));
    assertThat(LinearFits.solve(rows, LinearFits.fixed(Method.COUPLED, 1e11, 2.0, 3e11, true)))
        .containsExactly(
            LinearFits.solve(rows, LinearFits.fixed(Method.TWO_STAGE, null, 2.0, 3.0, true)),
            within(1e-8));
  }

  /**
   * Every seventh row lacks W: labeled, it counts in f's term only, and unlabeled it adds nothing.
   */
  @Property(tries = 5, seed = "2")
  void theClosedFormIsWhereAlternationEnds(@ForAll long seed) {
    List<Example> drawn = Generated.rows(seed);
    List<Example> rows =
        IntStream.range(0, drawn.size())
            .mapToObj(
                i -> (i % 7 == 3 ? drawn.get(i).withW(null) : drawn.get(i)).withWeight(1 + i % 3))
            .toList();
    List<Example> forF = rows.stream().filter(row -> row.isLabeled() || row.w() != null).toList();
    List<Example> forG = rows.stream().filter(row -> row.w() != null).toList();
    RealVector beta = MatrixUtils.createRealVector(new double[5]);
    for (int round = 0; round < 400; round++) {
      RealVector f = beta;
      RealVector g =
          ridge(
              forG,
              true,
              row -> row.isLabeled() ? row.label() : design(row, false).dotProduct(f),
              2,
              0.7);
      beta =
          ridge(
              forF,
              false,
              row -> row.isLabeled() ? row.label() : design(row, true).dotProduct(g),
              1,
              1.5);
    }
    assertThat(LinearFits.solve(rows, LinearFits.fixed(Method.COUPLED, 2.0, 1.5, 0.7, false)))
        .containsExactly(beta.toArray(), within(1e-8));
  }

  private static RealVector design(Example row, boolean withW) {
    RealVector x =
        MatrixUtils.createRealVector(new double[] {1})
            .append(MatrixUtils.createRealVector(row.x().values()));
    return withW ? x.append(MatrixUtils.createRealVector(row.w().values())) : x;
  }

  private static RealVector ridge(
      List<Example> rows,
      boolean withW,
      ToDoubleFunction<Example> target,
      double labeledFactor,
      double penalty) {
    int size = withW ? 8 : 5;
    RealMatrix gram = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(penalty);
    gram.setEntry(0, 0, 0);
    RealVector sums = MatrixUtils.createRealVector(new double[size]);
    for (Example row : rows) {
      RealVector weighted =
          design(row, withW).mapMultiply(row.weight() * (row.isLabeled() ? labeledFactor : 1));
      gram = gram.add(weighted.outerProduct(design(row, withW)));
      sums = sums.add(weighted.mapMultiply(target.applyAsDouble(row)));
    }
    return new LUDecomposition(gram).getSolver().solve(sums);
  }

  @Property(tries = 20, seed = "3")
  void weightTwoIsARepeatedRow(@ForAll long seed) {
    List<Example> weighted = new ArrayList<>(Generated.rows(seed));
    List<Example> repeated = new ArrayList<>(weighted);
    for (int i = 0; i < weighted.size(); i += 4) {
      repeated.add(weighted.get(i));
      weighted.set(i, weighted.get(i).withWeight(2));
    }
    assertThat(LinearFits.solve(weighted, FIXED))
        .containsExactly(LinearFits.solve(repeated, FIXED), within(1e-10));
  }

  @Property(tries = 20, seed = "4")
  void addingABillionToAColumnLeavesPredictionsAlone(@ForAll long seed) {
    List<Example> rows = Generated.rows(seed);
    List<Example> shifted =
        rows.stream()
            .map(
                row -> {
                  double[] x = row.x().values().clone();
                  x[1] += 1e9;
                  return Generated.withX(row, x);
                })
            .toList();
    Deployment plain = LinearFits.train(rows, FIXED, 0, null).deployment();
    Deployment far = LinearFits.train(shifted, FIXED, 0, null).deployment();
    for (int i = 0; i < rows.size(); i++) {
      assertThat(far.predict(shifted.get(i).x())[0])
          .isCloseTo(plain.predict(rows.get(i).x())[0], within(2e-6));
    }
  }

  @Property(tries = 20, seed = "5")
  void rowOrderAndTheUnitOfWeightsChangeNothing(@ForAll long seed, @ForAll boolean pastTheSample) {
    List<Example> rows = new ArrayList<>(Generated.rows(seed, 80, 200, 4, 3, 1, 1));
    Supplier<double[]> fit =
        () -> {
          DataProfile<MomentAggregator> profile =
              LinearFits.profile(rows, new Folding(5, false, 0), pastTheSample ? 30 : 100);
          return LinearFits.part(
              Training.run(
                      new LinearLearner(profile, Options.DEFAULT, null), profile, Options.DEFAULT)
                  .summary(),
              "f");
        };
    double[] before = fit.get();
    Collections.shuffle(rows, new Random(seed));
    assertThat(fit.get()).containsExactly(before, within(1e-8));
    rows.replaceAll(row -> row.withWeight(1024));
    assertThat(fit.get()).containsExactly(before, within(1e-8));
  }

  @Test
  void onLargeDataTheTeacherInterpolatesBetweenMuAndEta() {
    Summary summary =
        LinearFits.train(
                Generated.rows(1, 100_000, 300_000, 2, 1, 2, 0.5),
                LinearFits.fixed(Method.COUPLED, 1.5, 0.0, 0.0, false),
                0,
                null)
            .summary();
    assertThat(LinearFits.part(summary, "f"))
        .containsExactly(new double[] {0, 1, 0.5}, within(0.02));
    assertThat(LinearFits.part(summary, "g"))
        .containsExactly(new double[] {0, 1, 0.5, 2 * 150_000.0 / 450_000}, within(0.02));
  }

  @Test
  void standardizingScalesByThePopulationDeviationButSparesZeroOneColumns() {
    List<Example> rows =
        Generated.rows(2).stream()
            .map(
                row ->
                    Generated.withX(row, 50 * row.x().values()[0], row.x().values()[1] > 1 ? 1 : 0))
            .toList();
    ToDoubleFunction<ToDoubleFunction<Example>> deviation =
        column ->
            Math.sqrt(
                org.apache.commons.math3.stat.StatUtils.populationVariance(
                    rows.stream().mapToDouble(column).toArray()));
    double scale = deviation.applyAsDouble(row -> row.x().values()[0]);
    double[] byHand =
        LinearFits.solve(
            rows.stream()
                .map(row -> Generated.withX(row, row.x().values()[0] / scale, row.x().values()[1]))
                .toList(),
            LinearFits.fixed(Method.LABELED_ONLY, null, 9.0, null, false));
    byHand[1] /= scale;
    assertThat(LinearFits.solve(rows, LinearFits.fixed(Method.LABELED_ONLY, null, 9.0, null, true)))
        .containsExactly(byHand, within(1e-10));
  }

  @Test
  void heldOutScoresAreThoseOfRefittingWithoutTheFold() {
    List<Example> rows = Generated.rows(3);
    Options options = LinearFits.fixed(Method.COUPLED, 2.0, 1.5, 0.7, false);
    LinearLearner learner =
        new LinearLearner(LinearFits.profile(rows, new Folding(3, false, 0), 100), options, null);
    double[] scores = learner.validate(learner.candidates(Method.COUPLED)).scores()[0];
    LabeledSample sample = learner.sample();
    Deployment refit =
        LinearFits.train(
                Stream.concat(sample.outsideFold(1).stream(), rows.stream().skip(30)).toList(),
                options,
                0,
                null)
            .deployment();
    assertThat(sample.inFold(1)).hasSize(10);
    for (int row : sample.inFold(1)) {
      assertThat(scores[row])
          .isCloseTo(refit.predict(sample.rows().get(row).x())[0], within(1e-10));
    }
  }

  @Test
  void rowsPastTheSampleStillTrainAndValidate() {
    List<Example> rows = Generated.rows(4, 500, 200, 4, 3, 1, 1);
    DataProfile<MomentAggregator> profile = LinearFits.profile(rows, new Folding(5, false, 0), 50);
    LinearLearner learner = new LinearLearner(profile, FIXED, null);
    assertThat(learner.sample().size()).isEqualTo(50);
    assertThat(LinearFits.part(Training.run(learner, profile, FIXED).summary(), "f"))
        .containsExactly(LinearFits.solve(rows, FIXED), within(1e-10));
    double error =
        Arrays.stream(learner.validate(learner.candidates(Method.COUPLED)).errorProducts())
                .mapToDouble(fold -> fold[0][0])
                .sum()
            / 500;
    assertThat(error).isCloseTo(2, within(0.3));
  }

  static Stream<List<Example>> awkwardTables() {
    return Stream.of(
        Generated.rows(5).stream()
            .map(row -> Generated.withX(row, 7, row.x().values()[0], row.x().values()[0], 0))
            .toList(),
        Generated.rows(6, 8, 100, 30, 5, 1, 1),
        Generated.rows(7, 3, 50, 3, 2, 1, 1),
        Generated.rows(8, 2, 1, 3, 2, 1, 1),
        Generated.rows(9, 1, 50, 3, 2, 1, 1),
        Generated.rows(10, 30, 0, 3, 2, 1, 1),
        Generated.rows(11).stream()
            .map(
                row -> row.isLabeled() ? Generated.withLabel(row, row.x().get(0) > 1 ? 5 : 4) : row)
            .toList());
  }

  @ParameterizedTest
  @MethodSource("awkwardTables")
  void awkwardTablesTrain(List<Example> rows) {
    for (Options options :
        List.of(
            Options.DEFAULT,
            LinearFits.fixed(Method.COUPLED, 1.0, 0.0, 0.0, true),
            LinearFits.fixed(Method.COUPLED, 0.0, null, null, true),
            LinearFits.fixed(Method.DISTILLATION, null, null, null, true))) {
      FittedStage stage = LinearFits.train(rows, options, 10, null);
      assertThat(stage.deployment().predict(rows.get(0).x())[0]).isBetween(-20.0, 20.0);
      assertThat(stage.summary().toJson()).doesNotContain("NaN");
    }
  }
}
