package coupledml.model.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every task must satisfy. A new one joins with an entry in {@link #tasks}. */
class TaskTest {
  static List<Task> tasks() {
    return List.of(
        new Regression(), new BinaryRegression(), new Classification(2), new Classification(4));
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void theTruthHasNoErrorAndAnotherLabelHasSome(Task task) {
    assertThat(task.truth(1)).hasSize(task.outputs());
    assertThat(task.squaredError(task.truth(1), 1)).isCloseTo(0, within(1e-9));
    assertThat(task.squaredError(task.truth(0), 1)).isGreaterThan(0.99);
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void aModelOfEachTargetGivesAllOutputs(Task task) {
    List<Predictor> parts =
        Arrays.stream(task.targets(task.truth(1)))
            .<Predictor>mapToObj(target -> new LinearPredictor(target, new double[1]))
            .toList();
    assertThat(parts).hasSize(task.targetCount());
    assertThat(task.predictorOf(parts, false).predict(RowVector.dense(0)))
        .containsExactly(task.truth(1), within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void theTargetsGiveTheOutputsBack(Task task) {
    assertThat(task.outputsFor(task.targets(task.truth(1)))).containsExactly(task.truth(1));
  }

  /** As scikit-learn's brier_score_loss has it: halved for two classes, and summed for more. */
  @Test
  void theErrorOfClassesIsTheBrierScore() {
    assertThat(new Classification(2).squaredError(new double[] {0.2, 0.8}, 1))
        .isCloseTo(0.04, within(1e-12));
    assertThat(new Classification(3).squaredError(new double[] {0.2, 0.7, 0.1}, 1))
        .isCloseTo(0.04 + 0.09 + 0.01, within(1e-12));
  }

  @Test
  void aRegressionOfZerosAndOnesIsClippedBeforeItIsJudged() {
    double[] overshoot = {1.5};
    assertThat(new Regression().squaredError(overshoot, 1)).isEqualTo(0.25);
    assertThat(new BinaryRegression().squaredError(overshoot, 1)).isCloseTo(0, within(1e-9));
    assertThat(new BinaryRegression().reported(overshoot))
        .containsExactly(new double[] {0, 1}, within(1e-5));
  }
}
