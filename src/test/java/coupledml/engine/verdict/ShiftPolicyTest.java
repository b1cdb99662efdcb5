package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.select.LabeledRows;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.report.HtmlReport;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Labels are drawn at random, and the unlabeled rows' columns are then measured differently. */
class ShiftPolicyTest {
  private static final List<Example> CLEAN = Generated.rows(1, 200, 1800, 2, 2, 1, 0.5);

  /** The first column of W and the noise leave this error to the best model of X. */
  private static final double BEST_ERROR = 1.25;

  private static final Options TWO_STAGE = LinearFits.fixed(Method.TWO_STAGE, null, 1.0, 1.0, true);

  private static List<Example> remeasured(UnaryOperator<Example> fault) {
    return CLEAN.stream().map(row -> row.isLabeled() ? row : fault.apply(row)).toList();
  }

  private static List<Example> withFirstW(DoubleUnaryOperator fault) {
    return remeasured(row -> row.withW(row.w().with(0, fault.applyAsDouble(row.w().get(0)))));
  }

  private static double trueError(FittedStage stage) {
    LinearPredictor f = (LinearPredictor) stage.deployment().predictor();
    return BEST_ERROR
        + Math.pow(f.intercept(), 2)
        + Math.pow(f.coefficients()[0] - 1, 2)
        + Math.pow(f.coefficients()[1] - 0.5, 2);
  }

  private static FittedStage train(List<Example> rows, Options options, LabeledRows known) {
    return LinearFits.train(rows, options.with(known), 10, null);
  }

  @ParameterizedTest
  @EnumSource(names = {"COUPLED", "TWO_STAGE", "DISTILLATION", "LABELED_ONLY"})
  void withRandomLabelsAShiftChangesNeitherTheModelNorItsQuality(Method method) {
    FittedStage plain =
        LinearFits.train(
            CLEAN, LinearFits.fixed(Method.LABELED_ONLY, null, 1.0, null, false), 10, null);
    FittedStage stage =
        train(
            withFirstW(w -> w + 1),
            LinearFits.fixed(method, null, 1.0, 1.0, false),
            LabeledRows.RANDOM);

    assertThat(trueError(stage)).isCloseTo(trueError(plain), within(1e-9));
    assertThat(stage.summary().quality().get("rmse").high())
        .isCloseTo(plain.summary().quality().get("rmse").high(), within(1e-9));
    assertThat(stage.summary().plots().intervals())
        .hasSameSizeAs(plain.summary().plots().intervals());
    assertThat(stage.summary().verdict()).isEqualTo("did-not-help");
    assertThat(stage.summary().warnings().get(0))
        .contains("'w1'", "measured")
        .doesNotContain("'w2'");
  }

  @Test
  void withRandomLabelsEveryKindOfFaultIsNamedEvenWithoutFolds() {
    record Fault(List<Example> rows, String... named) {}
    for (Fault fault :
        List.of(
            new Fault(withFirstW(w -> 2 * w), "'w1' (more spread"),
            new Fault(withFirstW(w -> w / 100), "'w1' (less spread"),
            new Fault(
                remeasured(
                    row ->
                        row.withW(
                            RowVector.dense(
                                Arrays.stream(row.w().values()).map(w -> w + 1).toArray()))),
                "'w1'",
                "'w2'"),
            new Fault(
                remeasured(
                    row ->
                        Generated.withX(row, row.x().get(0) + 1, row.x().get(1))
                            .withW(row.w().with(0, row.w().get(0) - 1))),
                "'x1'",
                "'w1'"))) {
      Summary summary =
          LinearFits.train(fault.rows(), TWO_STAGE.with(LabeledRows.RANDOM), 0, null).summary();
      assertThat(summary.method()).isEqualTo("labeledOnly");
      assertThat(summary.warnings().get(0)).contains(fault.named());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"RANDOM", "SELECTED"})
  void withoutADifferenceTheOptionChangesNothing(LabeledRows known) {
    assertThat(train(CLEAN, Options.DEFAULT, known).summary())
        .isEqualTo(LinearFits.tuned(CLEAN).summary());
  }

  @Test
  void aVerdictThatAssumesSelectionGivesBothFigures() {
    List<Example> rows = withFirstW(w -> w + 1);
    FittedStage stage = train(rows, TWO_STAGE, LabeledRows.UNKNOWN);
    String headline = stage.summary().explanation();

    assertThat(headline)
        .startsWith("The labeled rows differ from the others in 'w1'. If 'w1' decided")
        .endsWith("train with setLabeledRows(\"random\").");
    assertThat(HtmlReport.of(stage.summary()))
        .contains("Yes, if they decided which rows got a label");
    // Under selection labeled-only has a bias of 1, which is 1/2.25 of its error.
    assertThat(figure(headline, "lower")).isCloseTo(44, within(10.0));
    assertThat(figure(headline, "higher"))
        .isCloseTo(100 * (trueError(stage) / BEST_ERROR - 1), within(15.0));
    assertThat(train(rows, TWO_STAGE, LabeledRows.SELECTED).summary().explanation())
        .startsWith("The privileged columns helped")
        .doesNotContain("setLabeledRows");
  }

  private static double figure(String headline, String direction) {
    return Double.parseDouble(
        headline.replaceFirst(".*about ([\\d.]+)% " + direction + ".*", "$1"));
  }

  @Test
  void aDifferenceInXAloneNeedsNoAssumptionAboutW() {
    Summary summary =
        LinearFits.tuned(
                remeasured(row -> Generated.withX(row, row.x().get(0) + 1, row.x().get(1))))
            .summary();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("'x1'"));
    assertThat(summary.explanation()).doesNotContain("setLabeledRows");
  }

  @Test
  void whereMostRowsHaveNoLabelsNearThemTheSaferModelIsSaved() {
    for (List<Example> rows : List.of(withFirstW(w -> w + 3), withFirstW(w -> 100 * w + 30))) {
      for (Options options : List.of(Options.DEFAULT, TWO_STAGE)) {
        FittedStage stage = train(rows, options, LabeledRows.UNKNOWN);
        Summary.Estimate rmse = stage.summary().quality().get("rmse");

        assertThat(trueError(stage)).isLessThan(1.05 * BEST_ERROR);
        assertThat(stage.summary().verdict()).isNotEqualTo("helped");
        assertThat(rmse.estimate()).isCloseTo(Math.sqrt(trueError(stage)), within(0.15));
      }
      assertThat(train(rows, TWO_STAGE, LabeledRows.UNKNOWN).summary().explanation())
          .contains("labeled-only", "setLabeledRows(\"selected\")");
      assertThat(trueError(LinearFits.train(rows, TWO_STAGE, 0, null)))
          .isLessThan(1.05 * BEST_ERROR);
    }
  }

  @Test
  void withSelectedLabelsTheTeacherIsFollowedBeyondThem() {
    FittedStage stage = train(withFirstW(w -> w + 3), TWO_STAGE, LabeledRows.SELECTED);

    assertThat(((LinearPredictor) stage.deployment().predictor()).intercept()).isGreaterThan(2);
    assertThat(stage.summary().verdict()).isEqualTo("helped");
    assertThat(stage.summary().warnings())
        .anyMatch(warning -> warning.contains("resemble hardly any labeled row"));
  }
}
