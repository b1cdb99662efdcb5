package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.model.Summary;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledRandomForestRegressor;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables in which many rows have no W, by chance or because of their label. */
class AbsentPrivilegedTest {
  private static final List<Example> TEST = claims(2, 4000, 1, 1);

  /** Two classes, each of which has W with its own chance. */
  private static List<Example> claims(long seed, int count, double positive, double negative) {
    return Curved.rows(
        seed,
        count,
        (row, random) ->
            Generated.withLabel(row, row.label() > 1 ? 1 : 0)
                .withW(
                    random.nextDouble() < (row.label() > 1 ? positive : negative)
                        ? row.w()
                        : null));
  }

  private static CoupledModel<?> fit(CoupledEstimator<?, ?> stage, List<Example> rows) {
    return stage.setPrivilegedCols("w").fit(SharedSpark.frame(Curved.labelFirst(150, rows)));
  }

  @Test
  void autoLearnsFromTheAbsenceOfWAndItsGainHoldsTheTruth() {
    List<Example> rows = claims(3, 1650, 0.9, 0.2);
    CoupledModel<?> model = fit(new CoupledAutoClassifier(), rows);
    double gain =
        Curved.error(fit(new CoupledAutoClassifier().setMethod("labeledOnly"), rows), TEST)
            - Curved.error(model, TEST);
    Summary summary = model.summary();
    assertThat(gain).isPositive().isBetween(summary.gain().low(), summary.gain().high());
    assertThat(summary.toJson()).contains("whether W is there");
    assertThat(summary.heldOut().placebo()).isGreaterThan(summary.heldOut().coupled());
  }

  @Test
  void rowsThatLackWByChanceDoNotDiluteWhatTheOthersTeach() {
    List<Example> test = Curved.rows(2, 4000);
    List<Example> few = Curved.rows(1, 750);
    List<Example> more =
        Stream.concat(few.stream(), Curved.rows(3, 3000, (row, random) -> row.withW(null)).stream())
            .toList();
    assertThat(Curved.error(fit(new CoupledAutoRegressor().setNumFolds(0), more), test))
        .isLessThan(1.03 * Curved.error(fit(new CoupledAutoRegressor().setNumFolds(0), few), test));
  }

  static Stream<Supplier<CoupledEstimator<?, ?>>> copiers() {
    return Stream.of(
        () -> new CoupledLogisticRegression().setNumFolds(5),
        () -> new CoupledLinearRegression().setNumFolds(5),
        () -> new CoupledRandomForestRegressor().setNumTrees(10).setNumFolds(3));
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void theGainOfAnyLearnerCoversTheRowsWithoutW(Supplier<CoupledEstimator<?, ?>> stage) {
    List<Example> rows = claims(1, 1650, 0.9, 0.2);
    CoupledModel<?> model = fit(stage.get().setMethod("twoStage"), rows);
    double gain =
        Curved.error(fit(stage.get().setMethod("labeledOnly"), rows), TEST)
            - Curved.error(model, TEST);
    Summary summary = model.summary();
    assertThat(gain).isNegative().isBetween(summary.gain().low(), summary.gain().high());
    assertThat(summary.warnings())
        .anyMatch(warning -> warning.contains("Whether a row has privileged values"));
  }

  @Test
  void absenceByChanceRaisesNoAlarm() {
    assertThat(fit(new CoupledLogisticRegression(), claims(1, 1650, 0.5, 0.5)).summary().warnings())
        .noneMatch(warning -> warning.contains("Whether a row has privileged values"));
  }
}
