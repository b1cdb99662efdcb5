package coupledml.engine.evaluation;

import coupledml.math.ColumnStats;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.report.TeacherCalibration;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Estimates a model's error on rows that have W but no labels. With f the model and g its teacher,
 * the loss that the teacher expects of a row is
 *
 * <pre>
 * ‖g − f‖²  +  Σ g(1 − g)        (the sum only for classes)
 * </pre>
 *
 * <p>The rest of the error is taken to be what it was on the held-out labels of training. So this
 * sees only the part of a change that W reflects. The sums can be merged in any order.
 */
public final class ExpectedError implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An alarm needs an error of at least this many times that of training. */
  public static final double ALARM_RATIO = 1.25;

  private static final double NORMAL_QUANTILE = 1.96;

  /**
   * What the teacher expects.
   *
   * @param errorRatio the expected squared error or Brier score, over that of training
   * @param bias the expected mean of the label less the prediction. For two classes that is the
   *     positive class's share, and for more that of the class which is farthest off.
   */
  public record Result(Summary.Estimate errorRatio, Summary.Estimate bias, boolean alarm) {}

  private final Task task;

  /** The expected loss, and then each target's g − f. */
  private final ColumnStats sums;

  public ExpectedError(Task task) {
    this.task = task;
    this.sums = new ColumnStats(1 + task.targetCount());
  }

  /** The loss that the teacher expects, given what {@link Task#means} makes of both outputs. */
  public static double loss(Task task, double[] model, double[] teacher) {
    double ownVariance = task.hasClasses() ? Arrays.stream(teacher).map(p -> p * (1 - p)).sum() : 0;
    return RadialKernel.squaredDistance(model, teacher) + ownVariance;
  }

  /** Adds a row that has W, given the outputs of the two predictors. */
  public void add(double[] modelOutputs, double[] teacherOutputs, double weight) {
    if (weight > 0) {
      double[] model = task.means(modelOutputs);
      double[] teacher = task.means(teacherOutputs);
      sums.add(
          RowVector.dense(loss(task, model, teacher))
              .followedBy(RowVector.dense(Matrices.difference(teacher, model))),
          weight);
    }
  }

  public ExpectedError merge(ExpectedError other) {
    sums.merge(other.sums);
    return this;
  }

  /** Empty with fewer than two rows, or if the model had no error in training. */
  public Optional<Result> result(TeacherCalibration training) {
    if (!(sums.effectiveRows() > 1) || !(training.error() > 0)) {
      return Optional.empty();
    }
    TeacherCalibration.Mean before = training.expectedLoss();
    double ratio = 1 + (sums.mean(0) - before.value()) / training.error();
    double margin = margin(0, before) / training.error();
    Summary.Estimate bias =
        IntStream.range(0, training.residuals().size())
            .mapToObj(k -> bias(k + 1, training.residuals().get(k)))
            .max(Comparator.comparingDouble(one -> Math.abs(one.estimate())))
            .orElseThrow();
    return Optional.of(
        new Result(
            new Summary.Estimate(
                Math.max(0, ratio), Math.max(0, ratio - margin), Math.max(0, ratio + margin)),
            bias,
            ratio > ALARM_RATIO && ratio - margin > 1));
  }

  private Summary.Estimate bias(int column, TeacherCalibration.Mean residual) {
    double bias = sums.mean(column) + residual.value();
    double margin = margin(column, residual);
    return new Summary.Estimate(bias, bias - margin, bias + margin);
  }

  /** Both the new rows and the held-out labels are samples. */
  private double margin(int column, TeacherCalibration.Mean inTraining) {
    double varianceOfMean = sums.variance(column) / (sums.effectiveRows() - 1);
    return NORMAL_QUANTILE * Math.sqrt(varianceOfMean + Math.pow(inTraining.standardError(), 2));
  }
}
