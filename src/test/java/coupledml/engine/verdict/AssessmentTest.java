package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import coupledml.FrontEnd;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.LabeledRows;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.MomentAggregator;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.math.Iteration;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The verdict of whole linear fits, on tables whose truth is known. */
class AssessmentTest {
  /** Labels the first 200 rows that pass a test, and leaves 2,000 others as they come. */
  private static List<Example> labeledWhere(Predicate<Example> chosen) {
    return Stream.concat(
            Generated.rows(1, 3000, 0, 30, 3, 2, 0.3).stream().filter(chosen).limit(200),
            Generated.rows(2, 0, 2000, 30, 3, 2, 0.3).stream())
        .toList();
  }

  private static double trueError(FittedStage stage) {
    LinearPredictor f = (LinearPredictor) stage.deployment().predictor();
    return f.intercept() * f.intercept()
        + IntStream.range(0, f.inputSize())
            .mapToDouble(j -> Math.pow(f.coefficients()[j] - 1.0 / (j + 1), 2))
            .sum();
  }

  @Test
  void withSelectedLabelsTheGainHoldsForTheUnlabeledRows() {
    List<Example> rows = labeledWhere(row -> row.w().get(0) > 0);
    FittedStage coupled =
        LinearFits.train(rows, Options.DEFAULT.with(LabeledRows.SELECTED), 10, null);
    Summary summary = coupled.summary();
    double gain =
        trueError(
                LinearFits.train(
                    rows, LinearFits.fixed(Method.LABELED_ONLY, null, null, null, true), 10, null))
            - trueError(coupled);
    assertThat(gain)
        .isBetween(summary.gain().low(), summary.gain().high())
        .isGreaterThan(3 * (summary.heldOut().labeledOnly() - summary.heldOut().coupled()));
    assertThat(summary.scope()).contains("like the unlabeled ones");
    // W and the noise add 2² + 0.3² to the error of any f.
    assertThat(
            Double.parseDouble(
                summary.explanation().replaceFirst(".*about ([\\d.]+)% lower.*", "$1")))
        .isCloseTo(100 * gain / (trueError(coupled) + gain + 4.09), withinPercentage(20));
    assertThat(summary.warnings())
        .anyMatch(warning -> warning.contains("'w1' (mean"))
        .anyMatch(warning -> warning.contains("resemble hardly any labeled row"));
  }

  @Test
  void aShiftIsNamedAndChanceIsNot() {
    Function<List<Example>, List<String>> warnings =
        rows -> {
          DataProfile<MomentAggregator> profile =
              LinearFits.profile(rows, new Folding(3, false, 0), 100);
          return new ShiftPolicy(
                  CovariateShift.of(profile, profile.sample(false), profile.unlabeledRows()),
                  LabeledRows.UNKNOWN)
              .warnings().stream().map(FrontEnd.PIPELINE::word).toList();
        };
    for (int seed = 0; seed < 30; seed++) {
      assertThat(warnings.apply(Generated.rows(seed, 60, 500, 20, 3, 1, 1))).isEmpty();
    }
    assertThat(
            warnings
                .apply(
                    Generated.rows(1, 60, 500, 2, 3, 1, 1).stream()
                        .map(
                            row ->
                                Generated.withX(
                                    row,
                                    row.x().get(0),
                                    row.x().get(1) + (row.isLabeled() ? 1 : 0)))
                        .toList())
                .get(0))
        .contains("'x2'")
        .doesNotContain("'x1'");
  }

  @Test
  void aShiftThatNoColumnsMeanShowsIsFound() {
    for (Predicate<Example> chosen :
        List.<Predicate<Example>>of(
            row -> Math.abs(row.w().get(1)) > 1,
            row -> Arrays.stream(row.x().values()).sum() > 0)) {
      assertThat(LinearFits.tuned(labeledWhere(chosen)).summary().warnings())
          .anyMatch(warning -> warning.contains("differ in distribution"));
    }
    assertThat(LinearFits.tuned(labeledWhere(row -> true)).summary().warnings()).isEmpty();
  }

  @Test
  void copiesOfOneSubjectRaiseNoAlarmOnceTheyAreAGroup() {
    List<Example> subjects = Generated.rows(3, 15, 150, 8, 2, 1, 0.3);
    Random random = new Random(0);
    List<Example> visits =
        IntStream.range(0, 12 * subjects.size())
            .mapToObj(
                i -> {
                  Example row = subjects.get(i / 12);
                  return new Example(
                      RowVector.dense(
                          Arrays.stream(row.x().values())
                              .map(value -> value + 0.1 * random.nextGaussian())
                              .toArray()),
                      row.w(),
                      row.label(),
                      1,
                      row.isLabeled() ? 1 + i / 12 : 0);
                })
            .toList();
    Function<Boolean, Boolean> alarm =
        grouped -> {
          DataProfile<MomentAggregator> profile =
              LinearFits.profile(visits, new Folding(5, grouped, 0), 20_000);
          return CovariateShift.of(profile, profile.sample(false), profile.unlabeledRows()).found();
        };
    assertThat(alarm.apply(false)).isTrue();
    assertThat(alarm.apply(true)).isFalse();
  }

  @Test
  void aPlantedColumnComesFirstAmongTwentyOfNoise() {
    List<Summary.Importance> columns =
        LinearFits.tuned(Generated.rows(4, 100, 500, 5, 21, 1, 0.5))
            .summary()
            .privilegedImportance();
    assertThat(columns).hasSize(21);
    assertThat(columns.get(0).column()).isEqualTo("w1");
    // Shuffling a term of variance 1 adds 2 to the error.
    assertThat(columns.get(0).value())
        .isBetween(1.3, 2.7)
        .isGreaterThan(10 * columns.get(1).value());
  }

  @Test
  void aClassifierWhoseInterceptDecidesSaysSo() {
    Function<Double, List<String>> warnings =
        strength -> {
          Layout layout = Layout.numbered(2, 1);
          DataProfile<UnlabeledSample> profile =
              DataProfile.of(
                  Generated.classes(Generated.rows(1, 50, 100, 2, 1, strength, 0.3), 2),
                  layout,
                  LogisticLearner.plan(layout, new Folding(5, false, 0)));
          return Training.run(
                  new LogisticLearner(profile, Options.DEFAULT, new Iteration(100, 1e-6), null),
                  profile,
                  Options.DEFAULT)
              .summary()
              .warnings();
        };
    assertThat(warnings.apply(30.0)).anyMatch(warning -> warning.contains("hardly vary"));
    assertThat(warnings.apply(0.0)).noneMatch(warning -> warning.contains("hardly vary"));
  }

  @Test
  void aTableOfFewDistinctRowsRaisesNoAlarm() {
    Random random = new Random(0);
    List<Example> rows =
        IntStream.range(0, 4200)
            .mapToObj(
                i -> {
                  double[] z = random.ints(4, 0, 2).asDoubleStream().toArray();
                  return new Example(
                      RowVector.dense(z[0], z[1], z[2]),
                      RowVector.dense(z[3]),
                      i < 200 ? z[0] + 3 * z[3] + 0.1 * random.nextGaussian() : Double.NaN,
                      1,
                      0);
                })
            .toList();
    assertThat(LinearFits.tuned(rows).summary().warnings())
        .noneMatch(warning -> warning.contains("differ in distribution"));
  }
}
