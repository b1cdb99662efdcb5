package coupledml.engine.evaluation;

import static java.util.Objects.requireNonNull;

import coupledml.model.PredictionInterval;
import coupledml.model.Summary.Estimate;
import coupledml.model.predictor.Classifier;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Computes metrics over all rows and over each segment. Every metric but the AUC comes from the
 * weighted mean of one {@link #term} of each row.
 *
 * @param threshold for two classes, the probability above which the positive class is predicted
 */
public record Evaluator(Task task, double threshold, List<Metric> metrics) implements Serializable {
  private static final double SMALLEST_PROBABILITY = 1e-15;

  public Evaluator {
    metrics = List.copyOf(metrics);
  }

  /** Creates an evaluator for metrics that do not depend on a threshold. */
  public Evaluator(Task task, Metric... metrics) {
    this(task, 0.5, List.of(metrics));
  }

  /** The metrics without intervals, which saves a pass. */
  public Evaluation<Double> values(EvaluationRows rows) {
    Map<Integer, Totals> totals = rows.totals(this);
    Auc auc = auc(rows, totals);
    return evaluation(totals, auc, (segment, own, metric, value) -> value);
  }

  public Evaluation<Estimate> estimates(EvaluationRows rows, ConfidenceIntervals intervals) {
    Map<Integer, Totals> totals = rows.totals(this);
    Auc auc = auc(rows, totals);
    GroupSums spread =
        totals.isEmpty()
            ? new GroupSums()
            : rows.sumByGroup(row -> spreadTerms(row, requireNonNull(totals.get(row.segment()))));
    GroupSums aucSpread = auc.influence();
    return evaluation(
        totals,
        auc,
        (segment, own, metric, value) -> {
          if (metric == Metric.AUC) {
            return intervals.shareWithVariance(
                value, aucSpread.mean(segment, 0), auc.mostTrials(segment));
          }
          int at = metrics.indexOf(metric);
          ClusteredMean terms = spread.mean(segment, at);
          // The mean of a 0/1 label is a proportion, and gets Wilson's interval.
          boolean isShare = metric == Metric.MEAN_LABEL && task.isBinary();
          return switch (isShare ? Metric.Kind.SHARE : metric.kind()) {
            case ERROR ->
                metric == Metric.RMSE
                    ? root(intervals.error(own.mean(at), terms))
                    : intervals.error(value, terms);
            case SHARE -> intervals.share(terms, own.passing(at), own.counted(at));
            case EXPLAINED -> intervals.explained(value, terms);
            case DIFFERENCE ->
                intervals.difference(
                    value,
                    metric == Metric.GAIN
                        ? terms.withVarianceOfAtLeast(spread.mean(segment, metrics.size()).mean())
                        : terms);
          };
        });
  }

  /**
   * Returns a row's value of the quantity whose weighted mean gives the metric, such as its squared
   * error.
   */
  private double term(Metric metric, EvaluatedRow row) {
    double label = row.label();
    return switch (metric) {
      case MSE, RMSE, R2 -> Math.pow(label - row.outputs()[0], 2);
      case MAE -> Math.abs(label - row.outputs()[0]);
      case COVERAGE -> interval(row).lower() <= label && label <= interval(row).upper() ? 1 : 0;
      case MEAN_WIDTH -> interval(row).upper() - interval(row).lower();
      case BRIER, RELATIVE_GAIN -> task.squaredError(row.outputs(), label);
      case LOG_LOSS ->
          -Math.log(Math.max(SMALLEST_PROBABILITY, task.reported(row.outputs())[(int) label]));
      case ACCURACY, PRECISION, RECALL -> decision(row) == label ? 1 : 0;
      case FLAGGED, FALSE_POSITIVE_RATE -> decision(row);
      case FALSE_NEGATIVE_RATE -> 1 - decision(row);
      case MEAN_LABEL -> label;
      case BASELINE_ERROR -> baselineError(row);
      case GAIN -> baselineError(row) - task.squaredError(row.outputs(), label);
      // The AUC comes from ranks instead.
      case AUC -> 0;
    };
  }

  /**
   * Returns whether the row counts toward the metric. For example, precision is the accuracy on the
   * rows predicted positive, and recall is the accuracy on the rows that are positive.
   */
  private boolean counts(Metric metric, EvaluatedRow row) {
    return switch (metric) {
      case PRECISION -> decision(row) == 1;
      case RECALL, FALSE_NEGATIVE_RATE -> row.label() == 1;
      case FALSE_POSITIVE_RATE -> row.label() == 0;
      default -> true;
    };
  }

  private int decision(EvaluatedRow row) {
    return Classifier.decide(task.reported(row.outputs()), threshold);
  }

  private static PredictionInterval interval(EvaluatedRow row) {
    return requireNonNull(row.interval());
  }

  private double baselineError(EvaluatedRow row) {
    return task.squaredError(requireNonNull(row.baseline()), row.label());
  }

  /** Adds a row to its segment's totals, in the first pass. */
  void add(Map<Integer, Totals> bySegment, EvaluatedRow row) {
    Totals totals =
        bySegment.computeIfAbsent(
            row.segment(), unused -> new Totals(metrics.size(), task.classes()));
    totals.add(row, terms(row, row.weight(), metric -> term(metric, row)));
    if (metrics.contains(Metric.RELATIVE_GAIN)) {
      totals.baselineError.add(baselineError(row), row.weight());
    }
  }

  /** For each metric, the row's weight and its weighted term. */
  private double[] terms(EvaluatedRow row, double weight, ToDoubleFunction<Metric> term) {
    double[] terms = new double[2 * metrics.size()];
    for (int j = 0; j < metrics.size(); j++) {
      if (weight > 0 && counts(metrics.get(j), row)) {
        terms[2 * j] = weight;
        terms[2 * j + 1] = weight * term.applyAsDouble(metrics.get(j));
      }
    }
    return terms;
  }

  /**
   * Returns a row's terms for the second pass, which finds the variances. They are the row's {@link
   * #influences}. If the gain is among the metrics, one more quantity follows, whose mean is used
   * as a lower bound on the gain's variance.
   */
  private double[] spreadTerms(EvaluatedRow row, Totals totals) {
    double[] influences = influences(row, totals);
    if (!metrics.contains(Metric.GAIN)) {
      return influences;
    }
    double share = row.weight() / totals.weight();
    return ArrayUtils.addAll(influences, share, share * share * gainVarianceInATie(row));
  }

  /**
   * Returns the variance of a row's gain under the hypothesis that the two models are equally good.
   * The row's class is assumed to be drawn from the average of the two models' probabilities. This
   * variance serves as a lower bound, because the observed one is far too small in a small sample
   * that lacks a rare class. The result is 0 for regression.
   */
  private double gainVarianceInATie(EvaluatedRow row) {
    if (!task.hasClasses()) {
      return 0;
    }
    double[] ours = task.means(row.outputs());
    double[] theirs = task.means(requireNonNull(row.baseline()));
    double mean = 0;
    double meanSquare = 0;
    for (int k = 0; k < ours.length; k++) {
      double probability = (ours[k] + theirs[k]) / 2;
      double gainIfDrawn = 2 * (ours[k] - theirs[k]);
      mean += probability * gainIfDrawn;
      meanSquare += probability * gainIfDrawn * gainIfDrawn;
    }
    return meanSquare - mean * mean;
  }

  /**
   * Returns a row's terms whose variance gives the intervals. For most metrics that is simply its
   * {@link #term}. For a metric that is based on a ratio of two errors, such as R², it is the row's
   * influence on the logarithm of that ratio (the delta method).
   */
  private double[] influences(EvaluatedRow row, Totals totals) {
    return terms(
        row,
        row.weight() / totals.weight(),
        metric -> {
          if (metric.kind() != Metric.Kind.EXPLAINED) {
            return term(metric, row);
          }
          double error = totals.mean(metrics.indexOf(metric));
          double reference =
              metric == Metric.R2
                  ? Math.pow(row.label() - totals.label.mean(), 2)
                  : baselineError(row);
          return error > 0
              ? term(metric, row) / error - reference / referenceError(metric, totals)
              : 0;
        });
  }

  /**
   * Returns the error that the metric compares with: the label's variance for R², and otherwise the
   * baseline's error.
   */
  private static double referenceError(Metric metric, Totals totals) {
    return metric == Metric.R2 ? totals.label.variance() : totals.baselineError.mean();
  }

  private Auc auc(EvaluationRows rows, Map<Integer, Totals> totals) {
    return new Auc(task, rows, metrics.contains(Metric.AUC) ? totals : Map.of());
  }

  /**
   * Turns a metric's value into the reported result: the value alone, or the value with its
   * interval.
   */
  private interface Figure<T> {
    T of(int segment, Totals totals, Metric metric, double value);
  }

  private <T> Evaluation<T> evaluation(Map<Integer, Totals> totals, Auc auc, Figure<T> figure) {
    SortedMap<Integer, Evaluation<T>> segments = new TreeMap<>();
    totals.forEach(
        (segment, own) -> {
          Map<Metric, T> figures = new LinkedHashMap<>();
          for (Metric metric : metrics) {
            if (metric == Metric.AUC ? auc.isDefined(segment) : isDefined(metric, own)) {
              double value = metric == Metric.AUC ? auc.value(segment) : value(metric, own);
              figures.put(metric, figure.of(segment, own, metric, value));
            }
          }
          segments.put(segment, new Evaluation<>(own.rows, figures, Collections.emptySortedMap()));
        });
    Evaluation<T> overall = segments.remove(EvaluatedRow.NO_SEGMENT);
    return overall == null
        ? new Evaluation<>(0, Map.of(), segments)
        : new Evaluation<>(overall.rows(), overall.metrics(), segments);
  }

  private boolean isDefined(Metric metric, Totals totals) {
    return totals.counted(metrics.indexOf(metric)) > 0
        && (metric.kind() != Metric.Kind.EXPLAINED || referenceError(metric, totals) > 0);
  }

  private double value(Metric metric, Totals totals) {
    double mean = totals.mean(metrics.indexOf(metric));
    if (metric.kind() == Metric.Kind.EXPLAINED) {
      return 1 - mean / referenceError(metric, totals);
    }
    return metric == Metric.RMSE ? Math.sqrt(mean) : mean;
  }

  private static Estimate root(Estimate squared) {
    return new Estimate(
        Math.sqrt(squared.estimate()), Math.sqrt(squared.low()), Math.sqrt(squared.high()));
  }
}
