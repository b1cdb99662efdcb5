package coupledml.engine.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.report.TeacherCalibration;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExpectedErrorTest {
  /**
   * In training the error was 2, of which the teacher expected 1, and the labels lay 0.1 above it.
   */
  private static final TeacherCalibration TRAINING =
      new TeacherCalibration(
          2, new TeacherCalibration.Mean(1, 0.1), List.of(new TeacherCalibration.Mean(0.1, 0.05)));

  private static ExpectedError rows(double... teacherLessModel) {
    ExpectedError sums = new ExpectedError(new Regression());
    Arrays.stream(teacherLessModel)
        .forEach(distance -> sums.add(new double[] {5}, new double[] {5 + distance}, 1));
    return sums;
  }

  @Test
  void rowsLikeThoseOfTrainingHaveItsError() {
    ExpectedError.Result found = rows(1, -1, 1, -1).result(TRAINING).orElseThrow();
    assertThat(found.errorRatio().estimate()).isCloseTo(1, within(1e-12));
    assertThat(found.errorRatio().high()).isCloseTo(1 + 1.96 * 0.1 / 2, within(1e-12));
    assertThat(found.bias().estimate()).isCloseTo(0.1, within(1e-12));
    assertThat(found.alarm()).isFalse();
  }

  @Test
  void aModelThatIsNowTooLowRaisesTheAlarm() {
    ExpectedError.Result found = rows(2, 2).merge(rows(2, 2)).result(TRAINING).orElseThrow();
    assertThat(found.errorRatio().estimate()).isCloseTo((4 + 1) / 2.0, within(1e-12));
    assertThat(found.bias().estimate()).isCloseTo(2.1, within(1e-12));
    assertThat(found.alarm()).isTrue();
  }

  @Test
  void oneFarRowAmongFewRaisesNone() {
    ExpectedError.Result found = rows(0, 0, 0, 4).result(TRAINING).orElseThrow();
    assertThat(found.errorRatio().estimate()).isGreaterThan(2);
    assertThat(found.alarm()).isFalse();
  }

  /**
   * If 70% of such rows are positive, a prediction of 0.2 has a Brier score of 0.7·0.64 + 0.3·0.04.
   */
  @Test
  void forClassesTheLossIsTheExpectedBrierScore() {
    assertThat(ExpectedError.loss(new Classification(2), new double[] {0.2}, new double[] {0.7}))
        .isCloseTo(0.46, within(1e-12));
  }
}
