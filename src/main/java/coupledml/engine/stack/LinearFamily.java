package coupledml.engine.stack;

import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Ridge regression for a number, and logistic regression for classes. */
final class LinearFamily implements FamilyBuilder {
  // A spread is the standard deviation of the prior on each column's log scale, so a larger spread
  // lets tuning move further from the initial guess. These values were tuned on public tables with
  // 60 to 1,500 labels.
  private static final double RAW_SPREAD = 0.3;
  private static final double RANK_SPREAD = 0.55;
  private static final double RANK_IMPORTANCE_POWER = 0.5;

  /**
   * Widens the prior for logistic regression. A prior that was tuned on 0/1 targets is too narrow
   * for log odds, which are unbounded.
   */
  private static final double LOGISTIC_WIDENING = 1.5;

  private static final List<Double> STUDENT_VARIANCES = List.of(0.1, 10.0, 0.01);

  /** One model is linear in the raw columns, and one in the rank-normalised columns. */
  @Override
  public List<Fitted> baseModels(LabelFit labels) {
    return List.of(
        new Fitted(Family.LINEAR.key(), tuned(labels, false, 0, RAW_SPREAD), false),
        onRanks(labels));
  }

  @Override
  public List<Fitted> baseModelsOfLogs(LabelFit logs) {
    return List.of(onRanks(logs));
  }

  private static Fitted onRanks(LabelFit labels) {
    return new Fitted(
        "rank-normalised linear", tuned(labels, true, RANK_IMPORTANCE_POWER, RANK_SPREAD), false);
  }

  private static Predictor tuned(
      LabelFit labels, boolean rankNormalised, double power, double spread) {
    Instances data = labels.data();
    Covariance prior = labels.evidence(rankNormalised, false, power).tune(spread);
    if (!data.task().usesLogOdds()) {
      return new KernelRegression(data, rankNormalised, prior.scales(), 0)
          .solve(0, prior.linear())
          .get(0);
    }
    double factor = LOGISTIC_WIDENING * Math.sqrt(prior.linear() / labels.curvature());
    return SoftmaxRegression.fit(
        data, rankNormalised, Arrays.stream(prior.scales()).map(scale -> scale * factor).toArray());
  }

  /** The student is linear in the raw columns, so that it can be read as coefficients. */
  @Override
  public Student student(StudentFit fit) {
    Instances training = fit.training();
    double[] ones = DoubleStream.generate(() -> 1).limit(training.features().size()).toArray();
    if (training.task().usesLogOdds()) {
      return fit.student(
          "linear",
          SoftmaxRegression.fit(training, false, ones),
          () -> SoftmaxRegression.fit(training.plus(fit.validation()), false, ones));
    }
    return fit.bestRidge(
        "linear",
        new KernelRegression(training, false, ones, 0),
        STUDENT_VARIANCES,
        (sums, variance) -> sums.solve(0, variance).get(0));
  }
}
