package coupledml.engine.additive;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Matrices;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.TermInput;
import java.util.Arrays;

/**
 * Fits a {@link Curve}. Its values v at the knots minimise the loss plus
 *
 * <pre>
 * SMOOTHING · Σ (vⱼ − the line between its two neighbours)²  +  RIDGE · Σ vⱼ²
 * </pre>
 */
final class CurveFit implements TermFit {
  private static final double SMOOTHING = 30;
  private static final double RIDGE = 0.5;

  /**
   * The passes of coordinate descent in one update. Each update continues from the previous one, so
   * a single update need not converge.
   */
  private static final int MONOTONE_PASSES = 100;

  private final TermInput input;
  private final Direction direction;
  private final double[] knots;
  private final double[][] penalty;
  private final double[][] values;

  // For each row, the index of the knot at or before it, and its relative position between that
  // knot and the next.
  private final byte[] segments;
  private final float[] shares;

  CurveFit(TermInput input, Direction direction, double[] knots, double[] inputs, int outputs) {
    this.input = input;
    this.direction = direction;
    this.knots = knots;
    this.penalty = penalty(knots);
    this.values = new double[outputs][knots.length];
    this.segments = new byte[inputs.length];
    this.shares = new float[inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      int found = Arrays.binarySearch(knots, inputs[i]);
      int segment = Math.max(0, Math.min(knots.length - 2, found >= 0 ? found : -found - 2));
      double share = (inputs[i] - knots[segment]) / (knots[segment + 1] - knots[segment]);
      segments[i] = (byte) segment;
      shares[i] = (float) Math.max(0, Math.min(1, share));
    }
  }

  private static double[][] penalty(double[] knots) {
    double[][] penalty = new double[knots.length][knots.length];
    for (int j = 0; j < knots.length; j++) {
      penalty[j][j] += RIDGE;
    }
    for (int j = 1; j < knots.length - 1; j++) {
      double share = (knots[j] - knots[j - 1]) / (knots[j + 1] - knots[j - 1]);
      double[] bend = {share - 1, 1, -share};
      for (int a = 0; a < bend.length; a++) {
        for (int b = 0; b < bend.length; b++) {
          penalty[j - 1 + a][j - 1 + b] += SMOOTHING * bend[a] * bend[b];
        }
      }
    }
    return penalty;
  }

  @Override
  public void improve(int output, Quadratic loss, double step) {
    int size = knots.length;
    double[] residuals = loss.residuals();
    double[] curvatures = loss.curvatures();
    double[] descent = new double[size];
    double[] diagonal = new double[size];
    double[] beside = new double[size];
    for (int i = 0; i < segments.length; i++) {
      int segment = segments[i];
      double upper = shares[i];
      double lower = 1 - upper;
      descent[segment] += lower * residuals[i];
      descent[segment + 1] += upper * residuals[i];
      diagonal[segment] += lower * lower * curvatures[i];
      diagonal[segment + 1] += upper * upper * curvatures[i];
      beside[segment] += lower * upper * curvatures[i];
    }
    double[] own = values[output];
    double[][] hessian = new double[size][size];
    for (int j = 0; j < size; j++) {
      Blas.addScaled(hessian[j], loss.typicalCurvature(), penalty[j], 0, size);
      descent[j] -= Blas.dot(hessian[j], own);
    }
    for (int j = 0; j < size; j++) {
      hessian[j][j] += diagonal[j];
      if (j + 1 < size) {
        hessian[j][j + 1] += beside[j];
        hessian[j + 1][j] += beside[j];
      }
    }
    double[] change =
        direction == Direction.FREE
            ? Cholesky.of(hessian).solve(descent)
            : monotoneChange(own, hessian, descent);
    Arrays.setAll(change, j -> step * change[j]);
    Blas.addScaled(own, 1, change, 0, size);
    for (int i = 0; i < segments.length; i++) {
      residuals[i] -= curvatures[i] * between(change, i);
    }
  }

  /**
   * Finds a monotone update by coordinate descent on the differences between adjacent knots, each
   * of which must keep the required sign. Changing one difference would move all the later knots.
   * So each such step also shifts the whole curve the other way, by the amount that keeps its
   * overall level optimal.
   */
  private double[] monotoneChange(double[] own, double[][] hessian, double[] descent) {
    int size = own.length;
    double[] level = new double[size];
    Arrays.fill(level, 1);
    double[] levelEffect = Matrices.times(hessian, level, size);
    double levelCurvature = Blas.dot(levelEffect, level);
    double[][] moves = new double[size][];
    double[][] effects = new double[size][];
    for (int j = 0; j < size; j++) {
      double[] move = new double[size];
      Arrays.fill(move, j, size, 1);
      if (j > 0) {
        Blas.addScaled(move, -Blas.dot(move, levelEffect) / levelCurvature, level, 0, size);
      }
      moves[j] = move;
      effects[j] = Matrices.times(hessian, move, size);
    }
    double[] curve = own.clone();
    for (int pass = 0; pass < MONOTONE_PASSES; pass++) {
      for (int j = 0; j < size; j++) {
        double amount = Blas.dot(moves[j], descent) / Blas.dot(moves[j], effects[j]);
        if (j > 0) {
          double rise = curve[j] - curve[j - 1];
          amount = direction.after(0, rise + amount) - rise;
        }
        Blas.addScaled(curve, amount, moves[j], 0, size);
        Blas.addScaled(descent, -amount, effects[j], 0, size);
      }
    }
    return Matrices.difference(curve, own);
  }

  private double between(double[] atKnots, int row) {
    double lower = atKnots[segments[row]];
    return lower + shares[row] * (atKnots[segments[row] + 1] - lower);
  }

  @Override
  public double[] onRows(int output) {
    double[] onRows = new double[segments.length];
    Arrays.setAll(onRows, i -> between(values[output], i));
    return onRows;
  }

  @Override
  public void addTo(Finished model, int output, double mean) {
    double[] centred = new double[knots.length];
    for (int j = 0; j < centred.length; j++) {
      double value = Finished.rounded(values[output][j] - mean);
      // The fit is monotone only up to rounding error, but the saved curve must be exactly
      // monotone.
      centred[j] = j == 0 ? value : direction.after(centred[j - 1], value);
    }
    model.intercept += mean;
    model.curves.add(new Curve(input, knots, centred));
  }
}
