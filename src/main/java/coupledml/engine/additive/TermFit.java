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
   * The loss around the current scores of one output, as a quadratic in each row's change of score.
   *
   * @param residuals each row's weight times its target less its prediction
   * @param curvatures each row's second derivative of the loss
   * @param typicalCurvature their mean. Penalties are multiples of it, and so are measured in rows.
   */
  record Quadratic(double[] residuals, double[] curvatures, double typicalCurvature) {}

  /** The finished terms of one output. */
  final class Finished {
    private static final MathContext DIGITS = new MathContext(6);

    double intercept;
    final List<Curve> curves = new ArrayList<>();
    final List<LinearTerm> linearTerms = new ArrayList<>();
    final List<PairTable> pairs = new ArrayList<>();

    /** People read these values, and further digits would mean nothing. */
    static double rounded(double value) {
      return new BigDecimal(value).round(DIGITS).doubleValue();
    }
  }

  /**
   * Moves this term's values toward those that minimise the loss while the other terms stay, and
   * updates the residuals to match.
   *
   * @param step the share of the way to go, up to 1
   */
  void improve(int output, Quadratic loss, double step);

  /** The term's value on each row. */
  double[] onRows(int output);

  /** Adds the finished term, given its mean over the rows. */
  void addTo(Finished model, int output, double mean);
}
