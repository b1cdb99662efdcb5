package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Student;
import coupledml.engine.stack.TransformChain;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.testing.Generated;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Students of a teacher that is known exactly. */
class StudentTrainingTest {
  private static final List<Example> ROWS = Generated.rows(1, 0, 2000, 2, 1, 0, 0);
  private static final Features FEATURES = Features.of(ROWS, Layout.numbered(2, 1)).leading(2);

  private static double curve(RowVector x) {
    return Math.sin(2 * x.get(0)) + 0.5 * x.get(1);
  }

  private static StudentTraining training(
      int rows, int classes, Function<RowVector, double[]> teacher) {
    List<Example> unlabeled = ROWS.subList(0, rows);
    return new StudentTraining(
        FEATURES,
        classes == 0 ? new Regression() : new Classification(classes),
        List.of(),
        unlabeled,
        unlabeled.stream().map(Example::x).map(teacher).toList(),
        0,
        Budget.FULL,
        0);
  }

  private static double distance(Predictor f, Function<RowVector, double[]> teacher) {
    return Generated.rows(2, 0, 500, 2, 1, 0, 0).stream()
        .mapToDouble(
            row -> RadialKernel.squaredDistance(f.predict(row.x()), teacher.apply(row.x())))
        .average()
        .orElseThrow();
  }

  /** The curve has a variance of 0.75, of which a line leaves 0.43. */
  @ParameterizedTest
  @CsvSource({"LINEAR, 0.38, 0.48", "KERNEL, 0, 0.01", "BOOSTED, 0, 0.02", "FOREST, 0, 0.04"})
  void eachComesAsCloseToACurveAsItsFamilyCan(Family family, double least, double most) {
    Function<RowVector, double[]> teacher = x -> new double[] {curve(x)};
    assertThat(
            distance(
                training(2000, 0, teacher).student(new Student.Kind(family, false)).refitted(),
                teacher))
        .isBetween(least, most);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void eachLearnsProbabilitiesFromSoftLabels(Family family) {
    Function<RowVector, double[]> teacher = x -> Softmax.of(new double[] {0, x.get(0), x.get(1)});
    assertThat(
            distance(
                training(2000, 3, teacher).student(new Student.Kind(family, false)).refitted(),
                teacher))
        .isLessThan(0.004);
  }

  @Test
  void theBlendFollowsTheTeacherUnlessTooFewRowsSayWhere() {
    Function<RowVector, double[]> teacher = x -> new double[] {x.get(0)};
    Function<Integer, Double> weightOfZero =
        rows -> {
          StudentTraining training = training(rows, 0, teacher);
          return training
              .blend(
                  List.of(training.student(new Student.Kind(Family.LINEAR, false))),
                  TransformChain.IDENTITY,
                  List.of(Blend.of("zero", new LinearPredictor(0, new double[2]))),
                  ROWS)
              .parts()
              .stream()
              .filter(part -> part.name().equals("zero"))
              .mapToDouble(Blend.Part::weight)
              .sum();
        };
    assertThat(weightOfZero.apply(2000)).isZero();
    assertThat(weightOfZero.apply(100)).isCloseTo(0.8, within(0.01));
  }
}
