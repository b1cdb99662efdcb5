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
 * An estimate of how much lower the error of a model f₁ is, on new rows, than that of the
 * labeled-only model f₀. For any teacher g,
 *
 * <pre>
 * (Y − f₀)² − (Y − f₁)²  =  [(g − f₀)² − (g − f₁)²]  +  2 (f₁ − f₀)(Y − g)
 * </pre>
 *
 * <p>The term in brackets needs no label, and is averaged over unlabeled rows. The last term
 * corrects for the teacher's mistakes, and is averaged over held-out labels. This is
 * prediction-powered inference (Angelopoulos et al., Science 2023). The variance is explained in
 * docs/gain.md.
 *
 * @param fromLabels the part of the variance that more labels would shrink
 * @param fromUnlabeled the part of the variance that more unlabeled rows would shrink
 * @param clusters the number of labeled rows, or of groups, that were used
 * @param withTeacher false if the estimate comes from the labels alone
 */
record GainEstimate(
    double value, double fromLabels, double fromUnlabeled, int clusters, boolean withTeacher) {
  /**
   * The factor on the variance of a cross-validated mean. Each row is scored by models that the
   * other rows trained, so the rows' terms are correlated, and that can double the variance.
   */
  private static final double SHARED_TRAINING = 2;

  /**
   * Each fold chooses a slightly different blend than the final fit does. To allow for that, the
   * gain gets an extra standard error of COST_OF_CHOOSING × the teacher's error / the number of
   * labels. The value was set by simulation.
   */
  private static final double COST_OF_CHOOSING = 0.4;

  /** The predictions of f₀, f₁ and g for some rows, and the rows' weights. */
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

  /**
   * Estimates the gain from held-out labels alone. The caller puts the labels in the {@code
   * teacher} field of {@code heldOut}, so that g = Y and the correction is zero.
   */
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
    // A floor for the correction's variance, computed from the final models. The folds' models may
    // happen to agree where the final ones do not, and the sample variance would then be too small.
    double expected =
        4
            * unlabeled.mean(
                i -> RadialKernel.squaredDistance(unlabeled.model()[i], unlabeled.baseline()[i]))
            * teacherError
            / Math.max(1, truths[0].length - 1)
            / count;
    // The same labels chose the model's blend, so the blend has fitted some of their noise. The
    // ratio of the teacher's error to the baseline's is the part of that noise which is also in Y −
    // g. It is added to the factor on the correction's variance.
    double share = teacherError < baselineError ? teacherError / baselineError : 1;
    return new GainEstimate(
        bracket.mean() + correction.mean(),
        (SHARED_TRAINING + share) * Math.max(correction.variance(), expected)
            + Math.pow(COST_OF_CHOOSING * teacherError / count, 2),
        bracket.variance() * sample.size() / sample.clusters(),
        correction.clusters(),
        true);
  }

  /**
   * Returns the weighted average of two gains that were measured on different rows, such as the
   * rows with W and those without.
   *
   * @param share the share of the rows that {@code other} applies to
   */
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
   * Returns the estimate with Student's 95% interval. An error cannot fall below zero, so the gain
   * is capped at the baseline's error.
   */
  Summary.Gain interval(boolean grouped, double baselineError) {
    double margin = ClusteredMean.quantile(clusters) * standardError();
    double estimate = Math.min(value, baselineError);
    return new Summary.Gain(
        estimate, estimate - margin, Math.min(estimate + margin, baselineError), clusters, grouped);
  }
}
