package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Validation;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the gains of the model and of its placebo over the labeled-only model. Both use the
 * same teacher.
 */
final class Gains {
  private static final int FEWEST_UNLABELED = 20;
  private static final int FEWEST_LABELED = 5;
  private static final double NOTICEABLE_SHARE = 0.02;

  /** The critical z-score of a two-sided test at a significance level of 0.001. */
  private static final double BEYOND_CHANCE = 3.3;

  private final Learner learner;
  private final LabeledSample sample;
  private final Contender baseline;
  private final double[][] truths;
  private final Validation validation;
  private final List<Example> unlabeled;
  private final @Nullable Reference reference;
  // Each labeled row's weight if it lacks W, and otherwise 0.
  private final double[] withoutW;

  // The share of the unlabeled rows that lack W.
  private final double shareWithoutW;

  /**
   * What the model and the placebo are both compared with: the predictions of f₀ and g on the
   * unlabeled rows, g's held-out predictions on the labeled rows, and the labeled rows' weights.
   */
  private record Reference(
      double[][] baseline, double[][] teacher, double[][] heldOutTeacher, double[] weights) {}

  /**
   * Prepares the estimates. They use only the labels in three cases: there is no teacher; there are
   * too few labeled rows with W or too few unlabeled rows; or the labeled rows resemble the scored
   * unlabeled rows and are more than twice as many.
   */
  Gains(
      Validation validation,
      Contender baseline,
      @Nullable Teachers teachers,
      CovariateShift shift) {
    this.validation = validation;
    this.learner = validation.learner();
    this.sample = learner.sample();
    this.baseline = baseline;
    this.truths =
        sample.rows().stream()
            .map(row -> learner.loss().truth(row.label()))
            .toArray(double[][]::new);
    this.unlabeled = validation.testRows();
    this.withoutW =
        sample.rows().stream().mapToDouble(row -> row.w() == null ? row.weight() : 0).toArray();
    this.shareWithoutW = learner.profile().unlabeledShareWithoutPrivileged();
    double[] weights =
        IntStream.range(0, sample.size())
            .mapToDouble(
                i ->
                    sample.rows().get(i).w() == null
                        ? 0
                        : sample.rows().get(i).weight() * shift.weights()[i])
            .toArray();

    long withW = Arrays.stream(weights).filter(weight -> weight > 0).count();
    this.reference =
        teachers == null
                || withW < FEWEST_LABELED
                || unlabeled.size() < FEWEST_UNLABELED
                || (sample.size() > 2 * unlabeled.size() && !shift.found())
            ? null
            : new Reference(
                validation.testMeans(baseline.chosen(), baseline.training()),
                unlabeled.parallelStream()
                    .map(row -> teachers.means(row, Loss.ALL_FOLDS))
                    .toArray(double[][]::new),
                IntStream.range(0, sample.size())
                    .parallel()
                    .mapToObj(
                        i ->
                            weights[i] == 0
                                ? truths[i]
                                : teachers.means(sample.rows().get(i), sample.foldOf()[i]))
                    .toArray(double[][]::new),
                weights);
  }

  /**
   * Returns the contender's gain. With very few labels, the estimate that uses the teacher may
   * exceed the labeled-only model's whole error. That is impossible, so the gain is then estimated
   * from the labels alone.
   */
  GainEstimate of(Contender contender, double labeledOnlyError) {
    GainEstimate withTeacher = reference == null ? null : againstTeacher(contender, reference);
    return withTeacher != null && withTeacher.value() < labeledOnlyError
        ? withTeacher
        : GainEstimate.paired(
            new GainEstimate.Predictions(
                means(baseline), means(contender), truths, weights(sample.rows())),
            sample);
  }

  private GainEstimate againstTeacher(Contender contender, Reference reference) {
    GainEstimate withW =
        GainEstimate.powered(
            new GainEstimate.Predictions(
                reference.baseline(),
                validation.testMeans(contender.chosen(), contender.training()),
                reference.teacher(),
                weights(unlabeled)),
            new GainEstimate.Predictions(
                means(baseline), means(contender), reference.heldOutTeacher(), reference.weights()),
            truths,
            sample);
    // The teacher needs W, so on the rows without it the gain comes from the held-out labels alone.
    return shareWithoutW == 0 || !hasLabelsWithoutW()
        ? withW
        : withW.mixedWith(
            GainEstimate.paired(
                new GainEstimate.Predictions(means(baseline), means(contender), truths, withoutW),
                sample),
            shareWithoutW);
  }

  private boolean hasLabelsWithoutW() {
    return Arrays.stream(withoutW).filter(weight -> weight > 0).count() >= FEWEST_LABELED;
  }

  /**
   * Returns whether the gain leaves out a noticeable share of the rows, because they lack W and too
   * few such rows have a label.
   */
  boolean skipsRowsWithoutW() {
    return reference != null && shareWithoutW > NOTICEABLE_SHARE && !hasLabelsWithoutW();
  }

  /**
   * Returns whether the absence of W depends on the label. The test compares the labeled-only
   * model's mean residual between the rows with W and those without.
   */
  boolean absenceFollowsLabel() {
    double[] withW = Matrices.difference(weights(sample.rows()), withoutW);
    if (shareWithoutW <= NOTICEABLE_SHARE
        || !hasLabelsWithoutW()
        || Arrays.stream(withW).filter(weight -> weight > 0).count() < FEWEST_LABELED) {
      return false;
    }
    for (double[] residuals :
        Matrices.transpose(baseline.residuals(learner.loss()), truths[0].length)) {
      ClusteredMean all = ClusteredMean.of(residuals, weights(sample.rows()), sample::cluster);
      ClusteredMean absent = ClusteredMean.of(residuals, withoutW, sample::cluster);
      ClusteredMean present = ClusteredMean.of(residuals, withW, sample::cluster);
      // The variance is pooled over both kinds of row, since the few rows of one kind may agree by
      // chance.
      double variance =
          all.variance()
              * all.effectiveGroups()
              * (1 / absent.effectiveGroups() + 1 / present.effectiveGroups());
      if (Math.abs(absent.mean() - present.mean()) > BEYOND_CHANCE * Math.sqrt(variance)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Estimates the labeled-only model's error on the unlabeled rows, as its squared distance to the
   * teacher plus the teacher's own error.
   */
  OptionalDouble baselineError() {
    return reference == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            distance(reference.baseline(), reference.teacher(), weights(unlabeled))
                + distance(reference.heldOutTeacher(), truths, reference.weights()));
  }

  private static double distance(double[][] a, double[][] b, double[] weights) {
    return IntStream.range(0, weights.length)
            .mapToDouble(i -> weights[i] * RadialKernel.squaredDistance(a[i], b[i]))
            .sum()
        / Arrays.stream(weights).sum();
  }

  private double[][] means(Contender contender) {
    return contender.means(learner.loss());
  }

  private static double[] weights(List<Example> rows) {
    return rows.stream().mapToDouble(Example::weight).toArray();
  }
}
