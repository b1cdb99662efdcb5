package coupledml.engine.additive;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.Softmax;
import coupledml.model.predictor.AdditivePredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Minimises the squared error, or the cross-entropy with soft labels, by improving one term at a
 * time while the others are held fixed. For classes, each sweep over the terms works on a quadratic
 * approximation of the loss, as iteratively reweighted least squares does.
 */
final class Backfitting {
  /**
   * Limits a row's Newton step to this many log odds. Without it, steps are huge where a
   * probability is near 0 or 1.
   */
  private static final double LONGEST_STEP = 2;

  private static final double LEAST_CURVATURE = 1e-4;

  private final double[][] targets;
  private final double[] weights;
  private final boolean logOdds;
  private final double[] intercepts;
  private final double[][] scores;
  private final List<TermFit> terms = new ArrayList<>();

  /**
   * Starts from the best constant.
   *
   * @param targets the values to fit, indexed by output and then by row
   * @param weights the row weights, which must be positive and have a mean of 1
   */
  Backfitting(double[][] targets, double[] weights, boolean logOdds) {
    this.targets = targets;
    this.weights = weights;
    this.logOdds = logOdds;
    this.intercepts = new double[targets.length];
    this.scores = new double[targets.length][weights.length];
    for (int k = 0; k < targets.length; k++) {
      double mean = mean(targets[k]);
      intercepts[k] =
          logOdds ? Math.log((mean + 1e-9) / (targets.length == 1 ? 1 - mean + 1e-9 : 1)) : mean;
      Arrays.fill(scores[k], intercepts[k]);
    }
  }

  int outputs() {
    return targets.length;
  }

  List<TermFit> terms() {
    return List.copyOf(terms);
  }

  /** Adds a term, which must still be zero on every row. */
  void add(TermFit term) {
    terms.add(term);
  }

  /** Removes a term, and adds its mean to the intercept. */
  void remove(TermFit term) {
    terms.remove(term);
    for (int k = 0; k < outputs(); k++) {
      double[] own = term.onRows(k);
      double mean = mean(own);
      intercepts[k] += mean;
      for (int i = 0; i < own.length; i++) {
        scores[k][i] += mean - own[i];
      }
    }
  }

  /** Updates every term once. {@code step} is the share of the full update to apply. */
  void sweep(double step) {
    Cancellation.check();
    for (int k = 0; k < outputs(); k++) {
      TermFit.Quadratic loss = quadratic(k);
      double[] residuals = loss.residuals();
      double[] before = residuals.clone();
      double shift = Arrays.stream(residuals).sum() / (loss.typicalCurvature() * weights.length);
      intercepts[k] += shift;
      Blas.addScaled(residuals, -shift, loss.curvatures(), 0, residuals.length);
      for (TermFit term : terms) {
        term.improve(k, loss, step);
      }
      for (int i = 0; i < residuals.length; i++) {
        scores[k][i] += (before[i] - residuals[i]) / loss.curvatures()[i];
      }
    }
  }

  TermFit.Quadratic quadratic(int output) {
    double[] residuals = new double[weights.length];
    double[] curvatures = weights.clone();
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      double predicted = logOdds ? probability(output, i) : scores[output][i];
      double residual = targets[output][i] - predicted;
      residuals[i] = weights[i] * residual;
      if (logOdds) {
        double least = Math.max(LEAST_CURVATURE, Math.abs(residual) / LONGEST_STEP);
        curvatures[i] *= Math.max(least, predicted * (1 - predicted));
      }
      total += curvatures[i];
    }
    return new TermFit.Quadratic(residuals, curvatures, total / weights.length);
  }

  private double probability(int output, int row) {
    if (outputs() == 1) {
      return Softmax.sigmoid(scores[0][row]);
    }
    double total = 1;
    for (int k = 0; k < outputs(); k++) {
      total += k == output ? 0 : Math.exp(scores[k][row] - scores[output][row]);
    }
    return 1 / total;
  }

  /** For each term in order, about how much the mean deviance would rise without it. */
  double[] importances() {
    double[] importances = new double[terms.size()];
    for (int k = 0; k < outputs(); k++) {
      double[] curvatures = quadratic(k).curvatures();
      double total = Arrays.stream(curvatures).sum();
      for (int t = 0; t < importances.length; t++) {
        double[] own = terms.get(t).onRows(k);
        double mean = Blas.dot(own, curvatures) / total;
        for (int i = 0; i < own.length; i++) {
          importances[t] += curvatures[i] * (own[i] - mean) * (own[i] - mean) / own.length;
        }
      }
    }
    return importances;
  }

  /** One function for each output. */
  List<AdditivePredictor> functions(int inputSize) {
    List<AdditivePredictor> functions = new ArrayList<>();
    for (int k = 0; k < outputs(); k++) {
      TermFit.Finished model = new TermFit.Finished();
      model.intercept = intercepts[k];
      for (TermFit term : terms) {
        term.addTo(model, k, mean(term.onRows(k)));
      }
      functions.add(
          new AdditivePredictor(
              inputSize, model.intercept, model.curves, model.linearTerms, model.pairs));
    }
    return functions;
  }

  private double mean(double[] values) {
    return Blas.dot(values, weights) / weights.length;
  }
}
