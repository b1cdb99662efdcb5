package coupledml.select;

import coupledml.data.Example;
import coupledml.data.LabeledSample;
import coupledml.data.SampleRows;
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
      List<Example> sampled,
      @Nullable Teachers teachers,
      LabelShift shift) {
    this.learner = learner;
    this.sample = learner.sample();
    this.baseline = baseline;
    this.truths =
        sample.rows().stream()
            .map(row -> learner.loss().truth(row.label()))
            .toArray(double[][]::new);
    this.unlabeled = new UnlabeledScores(learner, sampled);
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
    return GainEstimate.powered(
        new GainEstimate.Predictions(
            reference.baseline(),
            unlabeled.means(contender.chosen(), contender.training()),
            reference.teacher(),
            weights(unlabeled.rows())),
        new GainEstimate.Predictions(
            means(baseline), means(contender), reference.heldOutTeacher(), reference.weights()),
        truths,
        sample);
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
