package coupledml.engine.select;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SampleRows;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates the gain over labeled-only of the model, and of its placebo, against one teacher. */
final class Gains {
  private static final int FEWEST_UNLABELED = 20;
  private static final int FEWEST_LABELED = 5;
  private static final double NOTICEABLE_SHARE = 0.02;

  /** The z-score that chance passes once in a thousand tables. */
  private static final double BEYOND_CHANCE = 3.3;

  /**
   * A way of training, as validation saw it.
   *
   * @param chosen its blend, chosen on all folds
   * @param heldOut each labeled row's scores, under a choice that the row took no part in
   */
  record Contender(List<Weighted> chosen, double[][] heldOut, SampleRows training) {}

  private final Learner learner;
  private final LabeledSample sample;
  private final Contender baseline;
  private final double[][] truths;
  private final UnlabeledScores unlabeled;
  private final @Nullable Reference reference;
  // The weights of the labeled rows without W, and the share of such rows among the unlabeled.
  private final double[] withoutW;
  private final double shareWithoutW;

  /**
   * What does not depend on the contender: f₀ and g on the unlabeled rows, and g and the weights on
   * the labeled ones.
   */
  private record Reference(
      double[][] baseline, double[][] teacher, double[][] heldOutTeacher, double[] weights) {}

  /**
   * Without teachers, or where labels outnumber the unlabeled rows and resemble them, labels alone
   * measure the gain.
   */
  Gains(
      Learner learner,
      Contender baseline,
      DataProfile<?> profile,
      @Nullable Teachers teachers,
      CovariateShift shift) {
    this.learner = learner;
    this.sample = learner.sample();
    this.baseline = baseline;
    this.truths =
        sample.rows().stream()
            .map(row -> learner.loss().truth(row.label()))
            .toArray(double[][]::new);
    this.unlabeled = new UnlabeledScores(learner, profile.unlabeledRows());
    this.withoutW =
        sample.rows().stream().mapToDouble(row -> row.w() == null ? row.weight() : 0).toArray();
    this.shareWithoutW = profile.unlabeledShareWithoutPrivileged();
    double[] weights =
        IntStream.range(0, sample.size())
            .mapToDouble(
                i ->
                    sample.rows().get(i).w() == null
                        ? 0
                        : sample.rows().get(i).weight() * shift.weights()[i])
            .toArray();
    int probed = unlabeled.rows().size();
    long withW = Arrays.stream(weights).filter(weight -> weight > 0).count();
    this.reference =
        teachers == null
                || withW < FEWEST_LABELED
                || probed < FEWEST_UNLABELED
                || (sample.size() > 2 * probed && !shift.found())
            ? null
            : new Reference(
                unlabeled.means(baseline.chosen(), baseline.training()),
                unlabeled.rows().parallelStream()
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

  GainEstimate of(Contender contender) {
    if (reference == null) {
      return GainEstimate.paired(
          new GainEstimate.Predictions(
              means(baseline), means(contender), truths, weights(sample.rows())),
          sample);
    }
    GainEstimate withW =
        GainEstimate.powered(
            new GainEstimate.Predictions(
                reference.baseline(),
                unlabeled.means(contender.chosen(), contender.training()),
                reference.teacher(),
                weights(unlabeled.rows())),
            new GainEstimate.Predictions(
                means(baseline), means(contender), reference.heldOutTeacher(), reference.weights()),
            truths,
            sample);
    // The teacher needs W, so held-out labels alone speak for the other rows.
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

  /** Whether many unlabeled rows lack W, and the gain cannot cover them. */
  boolean skipsRowsWithoutW() {
    return reference != null && shareWithoutW > NOTICEABLE_SHARE && !hasLabelsWithoutW();
  }

  /** Whether labeled-only's held-out residuals differ between the rows with W and without. */
  boolean absenceFollowsLabel() {
    double[] withW = Matrices.difference(weights(sample.rows()), withoutW);
    if (shareWithoutW <= NOTICEABLE_SHARE
        || !hasLabelsWithoutW()
        || Arrays.stream(withW).filter(weight -> weight > 0).count() < FEWEST_LABELED) {
      return false;
    }
    double[][] means = means(baseline);
    for (int k = 0; k < truths[0].length; k++) {
      int output = k;
      double[] residuals =
          IntStream.range(0, means.length)
              .mapToDouble(i -> truths[i][output] - means[i][output])
              .toArray();
      ClusteredMean all = ClusteredMean.of(residuals, weights(sample.rows()), sample::unit);
      ClusteredMean absent = ClusteredMean.of(residuals, withoutW, sample::unit);
      ClusteredMean present = ClusteredMean.of(residuals, withW, sample::unit);
      // The pooled variance, since a few rows may agree by chance.
      double variance =
          all.variance()
              * all.effectiveUnits()
              * (1 / absent.effectiveUnits() + 1 / present.effectiveUnits());
      if (Math.abs(absent.mean() - present.mean()) > BEYOND_CHANCE * Math.sqrt(variance)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Labeled-only's error on the unlabeled rows: its distance to the teacher, plus the teacher's own
   * error.
   */
  OptionalDouble baselineError() {
    return reference == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            distance(reference.baseline(), reference.teacher(), weights(unlabeled.rows()))
                + distance(reference.heldOutTeacher(), truths, reference.weights()));
  }

  private static double distance(double[][] a, double[][] b, double[] weights) {
    return IntStream.range(0, weights.length)
            .mapToDouble(i -> weights[i] * RadialKernel.squaredDistance(a[i], b[i]))
            .sum()
        / Arrays.stream(weights).sum();
  }

  private double[][] means(Contender contender) {
    return Arrays.stream(contender.heldOut()).map(learner.loss()::means).toArray(double[][]::new);
  }

  private static double[] weights(List<Example> rows) {
    return rows.stream().mapToDouble(Example::weight).toArray();
  }
}
