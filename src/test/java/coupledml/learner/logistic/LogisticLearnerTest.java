package coupledml.learner.logistic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.HeldOutScores;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Equations;
import coupledml.learner.glm.Link;
import coupledml.learner.glm.Query;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Deployment;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LogisticLearnerTest {
  private static final Iteration ITERATION = new Iteration(100, 1e-6);

  private static DataProfile<UnlabeledSample> profile(List<Example> rows, int folds, int limit) {
    return DataProfile.of(
        rows,
        Layout.numbered(rows.get(0).x().size(), rows.get(0).w().size()),
        UnlabeledSample.plan(new Folding(folds, false, 0), limit));
  }

  private static LogisticLearner learner(
      DataProfile<UnlabeledSample> profile, Options options, Iteration iteration) {
    return new LogisticLearner(
        profile,
        options,
        iteration,
        design -> {
          throw new AssertionError("All rows are on the driver.");
        });
  }

  private static FittedStage train(
      List<Example> rows, Options options, int folds, Iteration iteration) {
    DataProfile<UnlabeledSample> profile = profile(rows, folds, 20_000);
    return Training.run(learner(profile, options, iteration), profile, options);
  }

  @Test
  void matchesTheGoldenFixedPoints() {
    for (JsonElement expected : Golden.expected("logistic").getAsJsonArray()) {
      Summary summary =
          train(
                  Golden.examples("c"),
                  LinearFits.fixed(
                      Method.COUPLED, Golden.number(expected, "lambda"), 2.0, 0.5, false),
                  0,
                  ITERATION)
              .summary();
      assertThat(LinearFits.part(summary, "f"))
          .containsExactly(Golden.numbers(expected, "f"), within(1e-6));
      assertThat(LinearFits.part(summary, "g"))
          .containsExactly(Golden.numbers(expected, "g"), within(1e-6));
    }
  }

  @Property(tries = 12, seed = "1")
  void theJacobianMatchesFiniteDifferences(
      @ForAll long seed, @ForAll boolean threeClasses, @ForAll boolean distilled) {
    int classes = threeClasses ? 3 : 2;
    List<Example> drawn = Generated.classes(Generated.rows(seed), classes);
    List<Example> rows =
        IntStream.range(0, drawn.size())
            .mapToObj(
                i -> i % 7 == 3 ? drawn.get(i).withW(null) : drawn.get(i).withWeight(1 + i % 2))
            .toList();
    Design design = new Design(profile(rows, 0, 1000), Link.ofClasses(classes), false, false);
    LossWeights terms =
        distilled
            ? LossWeights.distilled(0.25, 0.5).withTeacherSeesX(false).withPenalties(2, 3)
            : LossWeights.coupled(4).withPenalties(2, 3);
    double[] point = new SplittableRandom(seed).doubles(design.unknowns(), -0.5, 0.5).toArray();
    Function<double[], Equations> at =
        unknowns ->
            Equations.over(design.pack(rows), design, new Query(terms, unknowns, true))
                .penalised(design, new Query(terms, unknowns, true));
    Equations here = at.apply(point);
    for (int j = 0; j < point.length; j++) {
      double[] moved = point.clone();
      moved[j] += 1e-7;
      double[] there = at.apply(moved).residual();
      for (int i = 0; i < point.length; i++) {
        assertThat((there[i] - here.residual()[i]) / 1e-7)
            .isCloseTo(here.jacobian()[i][j], within(1e-4));
      }
    }
  }

  @Test
  void aLargeLambdaIsTwoStage() {
    List<Example> rows = Golden.examples("c");
    double[] twoStage =
        LinearFits.part(
            train(rows, LinearFits.fixed(Method.TWO_STAGE, null, 2.0, 3.0, true), 0, ITERATION)
                .summary(),
            "f");
    assertThat(
            LinearFits.part(
                train(rows, LinearFits.fixed(Method.COUPLED, 1e9, 2.0, 3e9, true), 0, ITERATION)
                    .summary(),
                "f"))
        .containsExactly(twoStage, within(1e-5));
  }

  @Test
  void oneStepFoldsAreNearRefittedFolds() {
    List<Example> rows = Generated.classes(Generated.rows(1, 200, 500, 4, 3, 1.5, 1), 2);
    Options options = LinearFits.fixed(Method.COUPLED, 2.0, 3.0, 6.0, false);
    LogisticLearner learner = learner(profile(rows, 10, 1000), options, ITERATION);
    double[] logits = learner.validate(learner.candidates(Method.COUPLED)).scores()[0];
    LabeledSample sample = learner.sample();
    Deployment refit =
        train(
                Stream.concat(sample.outsideFold(0).stream(), rows.stream().skip(200)).toList(),
                options,
                0,
                ITERATION)
            .deployment();
    for (int row : sample.inFold(0)) {
      assertThat(Softmax.sigmoid(logits[2 * row + 1]))
          .isCloseTo(refit.predict(sample.rows().get(row).x())[1], within(0.003));
    }
  }

  @Test
  void noiseRarelyPassesForHelp() {
    assertThat(
            IntStream.range(0, 40)
                .filter(
                    seed ->
                        train(
                                Generated.classes(Generated.rows(seed, 60, 300, 8, 10, 0, 1), 2),
                                Options.DEFAULT,
                                10,
                                ITERATION)
                            .summary()
                            .verdict()
                            .equals("helped"))
                .count())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void separableLabelsAndTinyClassesGiveFiniteModels() {
    List<Example> separable =
        Generated.rows(2).stream()
            .map(
                row ->
                    row.isLabeled()
                        ? Generated.withLabel(row, row.x().values()[0] > 0 ? 1 : 0)
                        : row)
            .toList();
    List<Example> tiny = new ArrayList<>(separable);
    tiny.set(0, Generated.withLabel(tiny.get(0), 2));
    tiny.set(1, Generated.withLabel(tiny.get(1), 2));
    tiny.set(2, Generated.withLabel(tiny.get(2), 4));
    for (List<Example> rows : List.of(separable, tiny)) {
      FittedStage stage = train(rows, Options.DEFAULT, 10, ITERATION);
      assertThat(stage.summary().details()).containsEntry("converged", true);
      assertThat(stage.summary().toJson()).doesNotContain("NaN");
      assertThat(stage.deployment().predict(RowVector.dense(2, 0, 0, 0))[1]).isGreaterThan(0.5);
    }
    Summary unpenalised =
        train(separable, LinearFits.fixed(Method.LABELED_ONLY, null, 0.0, null, true), 0, ITERATION)
            .summary();
    assertThat(Blas.maxAbs(LinearFits.part(unpenalised, "f"))).isFinite();
    assertThat(unpenalised.warnings()).anyMatch(warning -> warning.contains("separable"));
  }

  @Test
  void failuresAreNamed() {
    List<Example> rows = Golden.examples("c");
    assertThat(
            train(
                    rows,
                    LinearFits.fixed(Method.COUPLED, 100.0, 2.0, 0.5, false),
                    0,
                    new Iteration(2, 1e-6))
                .summary()
                .warnings())
        .anyMatch(warning -> warning.contains("did not converge in 2 passes"));
    assertThatThrownBy(
            () ->
                train(
                    rows.stream().filter(row -> row.label() != 1).toList(),
                    Options.DEFAULT,
                    10,
                    ITERATION))
        .hasMessageContaining("same class");
    assertThatThrownBy(() -> train(Golden.examples("y"), Options.DEFAULT, 10, ITERATION))
        .hasMessageContaining("class numbers");
  }

  @Test
  void theBlendMinimisesLogLoss() {
    DataProfile<UnlabeledSample> profile =
        profile(Generated.classes(Generated.rows(3, 90, 200, 4, 3, 1.5, 1), 3), 5, 1000);
    LogisticLearner learner = learner(profile, Options.DEFAULT, ITERATION);
    HeldOutScores heldOut = learner.validate(learner.candidates(Method.COUPLED));
    int count = heldOut.scores().length;
    double[] best =
        learner
            .loss()
            .chooser(heldOut, learner.sample())
            .blend(IntStream.range(0, count).toArray(), Loss.ALL_FOLDS);
    ToDoubleFunction<double[]> loss =
        weights -> {
          double[] logits = Matrices.times(Matrices.transpose(heldOut.scores(), 270), weights, 270);
          return IntStream.range(0, 90)
              .mapToDouble(
                  i ->
                      Softmax.logLoss(
                          Arrays.copyOfRange(logits, 3 * i, 3 * i + 3),
                          (int) learner.sample().rows().get(i).label()))
              .sum();
        };
    for (int c = 0; c < count; c++) {
      double[] corner = new double[count];
      corner[c] = 1;
      assertThat(loss.applyAsDouble(Matrices.between(best, corner, 0.01)))
          .isGreaterThan(loss.applyAsDouble(best) - 1e-6);
    }
  }
}
