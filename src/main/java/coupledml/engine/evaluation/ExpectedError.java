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
 * <p>The remaining error, which the teacher cannot predict, is assumed to be the same as on the
 * held-out labels in training. So the estimate detects only those changes that the teacher can see
 * in X and W. Instances that were filled on different partitions can be merged in any order.
 */
public final class ExpectedError implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An alarm is raised only if the expected error exceeds the error in training by this factor. */
  public static final double ALARM_RATIO = 1.25;

  private static final double NORMAL_QUANTILE = 1.96;

  /**
   * What the teacher expects.
   *
   * @param errorRatio the expected squared error or Brier score, divided by its value in training
   * @param bias the expected mean of label minus prediction. For two classes it refers to the
   *     positive class, and for more classes to the one with the largest bias.
   */
  public record Result(Summary.Estimate errorRatio, Summary.Estimate bias, boolean alarm) {}

  private final Task task;

  /** The statistics of the expected loss, followed by those of g − f for each target. */
  private final ColumnStats sums;

  public ExpectedError(Task task) {
    this.task = task;
    this.sums = new ColumnStats(1 + task.targetCount());
  }

  /**
   * Returns the loss that the teacher expects on a row. Both predictions must have been converted
   * by {@link Task#means}.
   */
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

  /**
   * Returns the estimate. It is empty if there are fewer than two rows, or if the model had no
   * error in training.
   */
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

  /**
   * Returns the half-width of an interval. It includes the sampling error of both the new rows and
   * the held-out labels.
   */
  private double margin(int column, TeacherCalibration.Mean inTraining) {
    double varianceOfMean = sums.variance(column) / (sums.effectiveRows() - 1);
    return NORMAL_QUANTILE * Math.sqrt(varianceOfMean + Math.pow(inTraining.standardError(), 2));
  }
}
