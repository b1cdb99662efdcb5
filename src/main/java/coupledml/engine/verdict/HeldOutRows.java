package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Learner;
import coupledml.model.predictor.Classifier;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The model's prediction for each labeled row, from a fit that the row took no part in.
 *
 * @param predictions the number, or each class's probability
 * @param weights which make the rows stand for the unlabeled ones
 * @param threshold above which the second of two classes is predicted
 * @param unclipped what a regressor predicts for a 0/1 label, which may lie outside 0 and 1; null
 *     for any other model
 */
public record HeldOutRows(
    LabeledSample sample,
    double[][] predictions,
    double[] weights,
    double threshold,
    double @Nullable [] unclipped) {

  HeldOutRows(LabeledSample sample, double[][] predictions, double[] weights, double threshold) {
    this(sample, predictions, weights, threshold, null);
  }

  static HeldOutRows of(Contender model, Learner learner, CovariateShift shift, double threshold) {
    LabeledSample sample = learner.sample();
    boolean classes = learner.task().hasClasses();
    return new HeldOutRows(
        sample,
        Arrays.stream(model.means(learner.loss()))
            .map(means -> outputs(means, classes))
            .toArray(double[][]::new),
        IntStream.range(0, sample.size())
            .mapToDouble(i -> sample.rows().get(i).weight() * shift.weights()[i])
            .toArray(),
        threshold,
        classes && !learner.task().usesLogOdds()
            ? Arrays.stream(model.heldOut()).mapToDouble(scores -> scores[0]).toArray()
            : null);
  }

  /** What {@link Loss#means} gives, with both probabilities of two classes. */
  static double[] outputs(double[] means, boolean classes) {
    return classes && means.length == 1 ? new double[] {1 - means[0], means[0]} : means;
  }

  /** 0 for a number. */
  public int classes() {
    return predictions[0].length == 1 ? 0 : predictions[0].length;
  }

  /** Whether the model is a regressor. With a 0/1 label it has two classes as well. */
  boolean predictsNumber() {
    return classes() == 0 || unclipped != null;
  }

  /** A regressor's prediction. */
  double number(int row) {
    return unclipped == null ? predictions[row][0] : unclipped[row];
  }

  /** The same rows, with no weight on those that fail the test. */
  HeldOutRows only(IntPredicate kept) {
    return new HeldOutRows(
        sample, predictions, each(i -> kept.test(i) ? weights[i] : 0), threshold, unclipped);
  }

  /** How many rows have a weight. */
  int size() {
    return (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
  }

  public double label(int row) {
    return sample.rows().get(row).label();
  }

  int decision(int row) {
    return Classifier.decide(predictions[row], threshold);
  }

  /** The classes that have a ROC curve: the second of two, or each of more that some row has. */
  int[] rankedClasses() {
    return IntStream.range(classes() == 2 ? 1 : 0, classes())
        .filter(k -> count(k) > 0 && count(k) < weights.length)
        .toArray();
  }

  long count(int label) {
    return sample.rows().stream().filter(row -> row.label() == label).count();
  }

  public double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, weights.length).mapToDouble(value).toArray();
  }

  ClusteredMean mean(IntToDoubleFunction value) {
    return ClusteredMean.of(each(value), weights, sample::unit);
  }

  /** The share of the weight that is on these rows. */
  double share(IntPredicate rows) {
    return IntStream.range(0, weights.length).filter(rows).mapToDouble(i -> weights[i]).sum()
        / Arrays.stream(weights).sum();
  }
}
