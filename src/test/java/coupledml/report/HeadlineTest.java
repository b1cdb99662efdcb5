package coupledml.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.FrontEnd;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.select.LabeledRows;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.LinearLearner;
import coupledml.model.Summary;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** What the terminal and the page say of models that were trained without Spark. */
class HeadlineTest {
  private static List<Example> relabeled(DoubleUnaryOperator label) {
    return Generated.rows(1, 200, 400, 3, 2, 0.5, 0.5).stream()
        .map(
            row ->
                Double.isNaN(row.label())
                    ? row
                    : Generated.withLabel(row, label.applyAsDouble(row.label())))
        .toList();
  }

  private static Summary trainedAs(List<String> classes, double threshold) {
    Options usual = Options.DEFAULT;
    Options options =
        new Options(
            usual.method(),
            usual.blend(),
            usual.lambdas(),
            usual.alphaF(),
            usual.alphaG(),
            usual.standardize(),
            usual.distillation(),
            threshold,
            LabeledRows.UNKNOWN,
            FrontEnd.PIPELINE,
            false);
    var profile =
        LinearFits.profile(relabeled(y -> y > 1.5 ? 1 : 0), new Folding(5, false, 0), 1000);
    Summary stage =
        Training.run(new LinearLearner(profile, options, null), profile, options).summary();
    return stage.withJob(
        new Summary.Job("train", "text", List.of(), classes, null, null),
        "sick",
        stage.features(),
        stage.privileged(),
        stage.reliance(),
        stage.warnings());
  }

  private static String text(Summary summary) {
    return TextReport.of(summary).replace('\n', ' ');
  }

  @Test
  void theBoundOnThePrivilegedColumnsSpeaksOfTheTeacherAndTheseLabels() {
    for (int seed = 0; seed < 5; seed++) {
      Summary summary = LinearFits.tuned(Generated.rows(seed, 60, 300, 3, 5, 0.1, 1)).summary();
      assertThat(Headline.teacher(summary).orElseThrow())
          .contains("teacher", "these labels", "more labels")
          .doesNotContain("they explain");
    }
  }

  @Test
  void aRegressionOnZeroAndOneLeadsWithItsErrors() {
    Summary summary = trainedAs(List.of(), 0.5);
    assertThat(summary.quality()).containsKeys("rmse", "mae", "r2", "accuracy", "logLoss", "auc");
    assertThat(text(summary))
        .startsWith("On new rows the model misses 'sick' by")
        .contains("Its RMSE is", "Held-out mean squared error", "clips the predictions")
        .doesNotContain("most common class", "recall");
    assertThat(HtmlReport.of(summary)).doesNotContain("Confusion", "Choosing a threshold");
    // The model's predictions are not clipped, and those of the Brier score are.
    assertThat(Math.pow(summary.quality().get("rmse").estimate(), 2))
        .isGreaterThan(summary.heldOut().coupled() + 1e-4);
  }

  @Test
  void twoClassesLeadWithTheAucAndWithPrecisionAndRecallAtTheThreshold() {
    Summary summary = trainedAs(List.of("no", "yes"), 0.2);
    Summary.Threshold listed =
        summary.thresholds().stream().filter(one -> one.threshold() == 0.2).findAny().orElseThrow();
    assertThat(summary.quality())
        .containsOnlyKeys("accuracy", "logLoss", "auc", "precision", "recall");
    assertThat(summary.quality().get("recall").estimate()).isCloseTo(listed.recall(), within(1e-9));
    assertThat(text(summary))
        .startsWith("On new rows the model ranks 'sick' with an AUC of")
        .contains(
            "threshold of 0.2",
            "finds " + Math.round(100 * listed.recall()) + "% of the rows that are 'yes'",
            Math.round(100 * listed.precision()) + "% of the rows that it flags")
        .doesNotContain("most common class");
  }

  @Test
  void aChangeThatRoundsToZeroHasNoMinusSign() {
    assertThat(Phrases.change(0.9999, 1)).isEqualTo("+0.0%");
    assertThat(Phrases.change(0.999, 1)).isEqualTo("-0.1%");
  }

  @Test
  void aThresholdThatFlagsNothingHasNoPrecision() {
    Summary summary = trainedAs(List.of("no", "yes"), 1);
    assertThat(summary.quality()).containsKey("recall").doesNotContainKey("precision");
    assertThat(text(summary)).contains("flags none of the held-out rows");
  }

  @Test
  void aLogNormalLabelGetsAWarningAndANormalOneDoesNot() {
    assertThat(LinearFits.tuned(relabeled(Math::exp)).summary().warnings())
        .anyMatch(warning -> warning.startsWith("A few large labels decide the RMSE"));
    assertThat(LinearFits.tuned(relabeled(y -> y)).summary().warnings())
        .noneMatch(warning -> warning.contains("RMSE"));
  }
}
