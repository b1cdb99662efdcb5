package coupledml.engine.additive;

import coupledml.model.predictor.Curve;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** One term while it is being fitted, with its values for each of the model's outputs. */
interface TermFit {
  /**
   * A quadratic approximation of one output's loss around the current scores, as a function of the
   * change in each row's score.
   *
   * @param residuals weight × (target − prediction) for each row
   * @param curvatures each row's second derivative of the loss
   * @param typicalCurvature the mean of the curvatures. Penalties are multiples of it, so a penalty
   *     of 1 is as strong as one typical row.
   */
  record Quadratic(double[] residuals, double[] curvatures, double typicalCurvature) {}

  /** The finished terms of one output. */
  final class Finished {
    private static final MathContext DIGITS = new MathContext(6);

    double intercept;
    final List<Curve> curves = new ArrayList<>();
    final List<LinearTerm> linearTerms = new ArrayList<>();
    final List<PairTable> pairs = new ArrayList<>();

    /**
     * Rounds to six significant digits. People read these values, and more digits would be noise.
     */
    static double rounded(double value) {
      return new BigDecimal(value).round(DIGITS).doubleValue();
    }
  }

  /**
   * Moves this term's values toward those that minimise the loss while the other terms are held
   * fixed, and updates the residuals to match.
   *
   * @param step the share of the full update to apply, at most 1
   */
  void improve(int output, Quadratic loss, double step);

  /** The term's value on each row. */
  double[] onRows(int output);

  /**
   * Adds this term's final values to {@code model}. {@code mean} is the term's weighted mean over
   * the rows, which a curve or a table moves into the intercept.
   */
  void addTo(Finished model, int output, double mean);
}
