package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import coupledml.model.Summary;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How much lower the error of a model f₁ is than that of labeled-only's f₀, on new rows. For any g,
 *
 * <pre>
 * (Y − f₀)² − (Y − f₁)²  =  [(g − f₀)² − (g − f₁)²]  +  2 (f₁ − f₀)(Y − g)
 * </pre>
 *
 * <p>The bracket needs no label, and is averaged over unlabeled rows. The last term corrects for a
 * wrong teacher, and is averaged over held-out labels. That is prediction-powered inference
 * (Angelopoulos et al., Science 2023).
 *
 * @param fromLabels the variance that more labels would shrink
 * @param fromUnlabeled the variance of the bracket's mean
 * @param clusters the labeled rows, or groups, that took part
 * @param withTeacher false where the labels alone measured it
 */
record GainEstimate(
    double value, double fromLabels, double fromUnlabeled, int clusters, boolean withTeacher) {
  /**
   * Each row is scored by models that the others trained, so two rows meet twice, once in the term
   * of either. That can double the variance.
   */
  private static final double SHARED_TRAINING = 2;

  /**
   * In rows' errors, how far the folds' choices stray from the final one even where they matter
   * little. Simulation set it.
   */
  private static final double COST_OF_CHOOSING = 0.4;

  /** The means of f₀, f₁ and g for some rows, and the rows' weights. */
  record Predictions(double[][] baseline, double[][] model, double[][] teacher, double[] weights) {
    private double[] each(IntToDoubleFunction term) {
      return IntStream.range(0, weights.length)
          .mapToDouble(i -> weights[i] > 0 ? term.applyAsDouble(i) : 0)
          .toArray();
    }

    private double[] bracket() {
      return each(
          i ->
              RadialKernel.squaredDistance(teacher[i], baseline[i])
                  - RadialKernel.squaredDistance(teacher[i], model[i]));
    }

    private double mean(IntToDoubleFunction term) {
      return Blas.dot(each(term), weights) / Arrays.stream(weights).sum();
    }
  }

  /** From held-out labels alone, which stand in the teacher's place. */
  static GainEstimate paired(Predictions heldOut, LabeledSample sample) {
    ClusteredMean gain = ClusteredMean.of(heldOut.bracket(), heldOut.weights(), sample::cluster);
    return new GainEstimate(
        gain.mean(), SHARED_TRAINING * gain.variance(), 0, gain.clusters(), false);
  }

  static GainEstimate powered(
      Predictions unlabeled, Predictions heldOut, double[][] truths, LabeledSample sample) {
    ClusteredMean bracket = ClusteredMean.of(unlabeled.bracket(), unlabeled.weights(), i -> i);
    ClusteredMean correction =
        ClusteredMean.of(
            heldOut.each(
                i ->
                    2
                        * Blas.dot(
                            Matrices.difference(heldOut.model()[i], heldOut.baseline()[i]),
                            Matrices.difference(truths[i], heldOut.teacher()[i]))),
            heldOut.weights(),
            sample::cluster);
    double teacherError =
        heldOut.mean(i -> RadialKernel.squaredDistance(truths[i], heldOut.teacher()[i]));
    double baselineError =
        heldOut.mean(i -> RadialKernel.squaredDistance(truths[i], heldOut.baseline()[i]));
    double count = correction.effectiveGroups();
    // The folds' models may happen to agree where the shipped ones do not.
    double expected =
        4
            * unlabeled.mean(
                i -> RadialKernel.squaredDistance(unlabeled.model()[i], unlabeled.baseline()[i]))
            * teacherError
            / Math.max(1, truths[0].length - 1)
            / count;
    // The choice of a blend follows the noise in Y − f, of which Y − g is this share.
    double share = teacherError < baselineError ? teacherError / baselineError : 1;
    return new GainEstimate(
        bracket.mean() + correction.mean(),
        (SHARED_TRAINING + share) * Math.max(correction.variance(), expected)
            + Math.pow(COST_OF_CHOOSING * teacherError / count, 2),
        bracket.variance() * sample.size() / sample.clusters(),
        correction.clusters(),
        true);
  }

  /** The gain over two kinds of row, of which the other makes up this share. */
  GainEstimate mixedWith(GainEstimate other, double share) {
    double rest = 1 - share;
    return new GainEstimate(
        rest * value + share * other.value,
        rest * rest * fromLabels + share * share * other.fromLabels,
        rest * rest * fromUnlabeled + share * share * other.fromUnlabeled,
        clusters + other.clusters,
        withTeacher);
  }

  double standardError() {
    return Math.sqrt(fromLabels + fromUnlabeled);
  }

  /**
   * Student's 95% interval. An error cannot fall below zero, so no part of the interval exceeds the
   * error of the baseline.
   */
  Summary.Gain interval(boolean grouped, double baselineError) {
    double margin = ClusteredMean.quantile(clusters) * standardError();
    double estimate = Math.min(value, baselineError);
    return new Summary.Gain(
        estimate, estimate - margin, Math.min(estimate + margin, baselineError), clusters, grouped);
  }
}
