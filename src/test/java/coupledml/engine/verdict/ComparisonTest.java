package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.HeldOutScores;
import coupledml.engine.select.Method;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Options;
import coupledml.learner.linear.LinearLearner;
import coupledml.model.Summary;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComparisonTest {

  private static long helped(int tables, double strength, double noise) {
    return IntStream.range(0, tables)
        .parallel()
        .filter(
            seed ->
                LinearFits.tuned(Generated.rows(seed, 60, 600, 20, 5, strength, noise))
                    .summary()
                    .verdict()
                    .equals("helped"))
        .count();
  }

  @Test
  void noiseRarelyPassesForHelp() {
    assertThat(helped(60, 0, 1)).isLessThanOrEqualTo(3);
  }

  @Test
  void aStrongPrivilegedColumnIsRecognised() {
    assertThat(helped(30, 1, 0.15)).isGreaterThanOrEqualTo(24);
  }

  @Test
  void thePlaceboLosesWhatWGained() {
    Summary summary = LinearFits.tuned(Generated.rows(1, 150, 3000, 60, 5, 1, 0.1)).summary();
    Summary.HeldOut errors = summary.heldOut();
    assertThat(errors.placebo())
        .isCloseTo(errors.labeledOnly(), within(0.06 * errors.labeledOnly()));
    assertThat(errors.coupled()).isLessThan(0.9 * errors.placebo());
    assertThat(summary.placeboGain().estimate()).isLessThan(0.2 * summary.gain().estimate());
    assertThat(summary.path()).hasSize(5);
    assertThat(summary.chosen().stream().mapToDouble(Summary.Chosen::weight).sum())
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void aFoldTakesNoPartInTheChoiceThatScoresIt() {
    LinearLearner learner =
        new LinearLearner(
            LinearFits.profile(Generated.rows(1), new Folding(2, false, 0), 100),
            Options.DEFAULT,
            null);
    LabeledSample sample = learner.sample();
    // Each candidate is perfect on one fold and off by one on the other.
    double[][] scores =
        IntStream.range(0, 2)
            .mapToObj(
                c ->
                    IntStream.range(0, sample.size())
                        .mapToDouble(
                            i -> sample.rows().get(i).label() + (sample.foldOf()[i] == c ? 0 : 1))
                        .toArray())
            .toArray(double[][]::new);
    List<Candidate> two = learner.candidates(Method.LABELED_ONLY).subList(0, 2);
    double[][] nested =
        new ModelSelector(learner, two, new HeldOutScores(scores), true).nestedScores(two);
    for (int i = 0; i < nested.length; i++) {
      assertThat(nested[i][0] - sample.rows().get(i).label()).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void givenLambdasAreTheOnlyCandidates() {
    Summary summary =
        LinearFits.train(
                Generated.rows(2, 30, 100, 4, 20, 0, 1),
                new Options(
                    Method.COUPLED,
                    false,
                    List.of(50.0, 900.0),
                    1.0,
                    0.01,
                    true,
                    Options.Distillation.TUNED),
                4,
                null)
            .summary();
    assertThat(summary.heldOut().labeledOnly()).isLessThan(summary.heldOut().coupled());
    assertThat(summary.chosen())
        .singleElement()
        .satisfies(chosen -> assertThat(chosen.lambda()).isEqualTo(50));
  }

  @Test
  void withoutUnlabeledRowsTheModelIsLabeledOnlyAndSaysWhy() {
    Summary summary = LinearFits.tuned(Generated.rows(3, 50, 0, 4, 2, 1, 1)).summary();
    assertThat(summary.verdict()).isEqualTo("did-not-help");
    assertThat(summary.explanation()).contains("no unlabeled rows");
    assertThat(
            List.of(
                summary.heldOut().coupled(),
                summary.heldOut().placebo(),
                summary.heldOut().twoStage()))
        .containsOnly(summary.heldOut().labeledOnly());
  }

  @Test
  void noFoldsWithSomethingToTuneNamesIt() {
    assertThatThrownBy(
            () ->
                LinearFits.train(
                    Generated.rows(4),
                    LinearFits.fixed(Method.COUPLED, 1.0, 1.0, null, true),
                    0,
                    null))
        .hasMessageContaining("alphaG")
        .hasMessageNotContaining("alphaF");
  }
}
