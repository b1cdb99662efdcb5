package coupledml.learner.svm;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves the primal of SVM+,
 *
 * <pre>
 * minimise ½‖w‖² + (γ/2)‖w*‖² + Σ C_i ξ_i   subject to   y_i(⟨w, x_i⟩ + b) ≥ 1 − ξ_i,  ξ_i ≥ 0
 * </pre>
 *
 * <p>where ξ_i = ⟨w*, φ_i⟩ + b* for a row with privileged features φ_i. A row without them has a
 * free slack as in an ordinary SVM. Mehrotra's interior-point method takes some twenty steps, each
 * one Cholesky factor in (b, w, b*, w*), since the free slacks can be eliminated row by row.
 */
final class SlackProgram {
  private static final int MAX_STEPS = 100;
  private static final double TOLERANCE = 1e-9;
  private static final double TO_BOUNDARY = 0.995;

  /**
   * One labeled row.
   *
   * @param signed the row's (1, x), times its label of ±1
   * @param correcting the row's (1, φ), or null if its slack is free
   */
  record Constraint(double[] signed, double @Nullable [] correcting, double cost) {}

  /**
   * The result of a solve.
   *
   * @param decision the decision function, as b followed by w
   */
  record Solution(double[] decision, double objective, boolean converged) {}

  /**
   * A point of the search, or a step from one. In {@code slacks} and {@code multipliers}, entry 2i
   * belongs to row i's margin constraint, and entry 2i + 1 to its constraint ξ_i ≥ 0.
   */
  private record Point(double[] shared, double[] free, double[] slacks, double[] multipliers) {}

  private final List<Constraint> rows;
  private final int p;
  private final double[] ridge;
  private final double[] linear;
  private final double[][] lines;
  private final Point at;

  private SlackProgram(List<Constraint> rows, double gamma) {
    this.rows = rows;
    this.p = rows.get(0).signed().length;
    int size =
        p
            + rows.stream()
                .map(Constraint::correcting)
                .filter(Objects::nonNull)
                .mapToInt(features -> features.length)
                .max()
                .orElse(0);
    this.ridge =
        IntStream.range(0, size)
            .mapToDouble(j -> j == 0 || j == p ? 0 : j < p ? 1 : gamma)
            .toArray();
    this.linear = new double[size];
    this.lines = new double[2 * rows.size()][size];
    this.at =
        new Point(
            new double[size],
            new double[rows.size()],
            new double[lines.length],
            new double[lines.length]);
    for (int i = 0; i < rows.size(); i++) {
      Constraint row = rows.get(i);
      System.arraycopy(row.signed(), 0, lines[2 * i], 0, p);
      if (row.correcting() != null) {
        System.arraycopy(row.correcting(), 0, lines[2 * i], p, size - p);
        System.arraycopy(row.correcting(), 0, lines[2 * i + 1], p, size - p);
        Blas.addScaled(linear, row.cost(), lines[2 * i + 1], p, size);
      }
      Arrays.fill(at.slacks(), 2 * i, 2 * i + 2, 1);
      Arrays.fill(at.multipliers(), 2 * i, 2 * i + 2, row.cost() / 2);
    }
  }

  static Solution solve(List<Constraint> rows, double gamma) {
    return new SlackProgram(rows, gamma).solve();
  }

  private Solution solve() {
    boolean converged = false;
    // The start violates the constraints. A step of length t leaves the fraction 1 − t of that
    // violation.
    double infeasibility = 1;
    for (int step = 0; step < MAX_STEPS && !converged; step++) {
      Cancellation.check();
      double dualityGap = Blas.dot(at.slacks(), at.multipliers());
      Cholesky normal = Cholesky.of(normalMatrix());
      double[] products = new double[lines.length];
      Point affine = direction(normal, products);
      double reach = longestStep(affine);
      double after =
          IntStream.range(0, lines.length)
              .mapToDouble(
                  k ->
                      (at.slacks()[k] + reach * affine.slacks()[k])
                          * (at.multipliers()[k] + reach * affine.multipliers()[k]))
              .sum();
      double centre = Math.pow(after / dualityGap, 3) * dualityGap / lines.length;
      Arrays.setAll(products, k -> centre - affine.slacks()[k] * affine.multipliers()[k]);
      Point move = direction(normal, products);
      double length = Math.min(1, TO_BOUNDARY * longestStep(move));
      advance(move, length);
      infeasibility *= 1 - length;
      converged =
          infeasibility < TOLERANCE
              && Blas.dot(at.slacks(), at.multipliers())
                  < TOLERANCE * (1e-3 + Math.abs(objective()));
    }
    return new Solution(Arrays.copyOf(at.shared(), p), objective(), converged);
  }

  private boolean isFree(int row) {
    return rows.get(row).correcting() == null;
  }

  private double stiffness(int k) {
    return at.multipliers()[k] / at.slacks()[k];
  }

  private double[][] normalMatrix() {
    int size = ridge.length;
    double[][] scaled = new double[lines.length][size];
    for (int k = 0; k < lines.length; k++) {
      double weight = isFree(k / 2) ? 1 / (1 / stiffness(k) + 1 / stiffness(k ^ 1)) : stiffness(k);
      Blas.addScaled(scaled[k], Math.sqrt(weight), lines[k], 0, size);
    }
    double[][] matrix = new double[size][size];
    for (int j = 0; j < size; j++) {
      matrix[j][j] = ridge[j];
      Blas.addProducts(matrix[j], scaled, scaled.length, j, 1, j, size);
    }
    return matrix;
  }

  /**
   * Returns the Newton step toward a point that meets the constraints, and at which each slack
   * times its multiplier equals its entry of {@code products}.
   */
  private Point direction(Cholesky normal, double[] products) {
    int size = ridge.length;
    double[] shortfall = new double[lines.length];
    double[] pull = new double[lines.length];
    for (int k = 0; k < lines.length; k++) {
      shortfall[k] =
          Blas.dot(lines[k], at.shared())
              + at.free()[k / 2]
              - (k % 2 == 0 ? 1 : 0)
              - at.slacks()[k];
      pull[k] = products[k] / at.slacks()[k] - stiffness(k) * shortfall[k];
    }
    double[] rightSide = new double[size];
    Arrays.setAll(rightSide, j -> -ridge[j] * at.shared()[j] - linear[j]);
    double[] free = new double[rows.size()];
    for (int i = 0; i < free.length; i++) {
      free[i] =
          isFree(i)
              ? (pull[2 * i] + pull[2 * i + 1] - rows.get(i).cost())
                  / (stiffness(2 * i) + stiffness(2 * i + 1))
              : 0;
      Blas.addScaled(rightSide, pull[2 * i] - stiffness(2 * i) * free[i], lines[2 * i], 0, size);
      Blas.addScaled(rightSide, pull[2 * i + 1], lines[2 * i + 1], 0, size);
    }
    Point move =
        new Point(
            normal.solve(rightSide), free, new double[lines.length], new double[lines.length]);
    for (int k = 0; k < lines.length; k++) {
      double change = Blas.dot(lines[k], move.shared());
      if (k % 2 == 0 && isFree(k / 2)) {
        free[k / 2] -= stiffness(k) * change / (stiffness(k) + stiffness(k + 1));
      }
      move.slacks()[k] = change + free[k / 2] + shortfall[k];
      move.multipliers()[k] =
          products[k] / at.slacks()[k] - at.multipliers()[k] - stiffness(k) * move.slacks()[k];
    }
    return move;
  }

  private double longestStep(Point move) {
    double length = 1;
    for (int k = 0; k < lines.length; k++) {
      length = move.slacks()[k] < 0 ? Math.min(length, -at.slacks()[k] / move.slacks()[k]) : length;
      length =
          move.multipliers()[k] < 0
              ? Math.min(length, -at.multipliers()[k] / move.multipliers()[k])
              : length;
    }
    return length;
  }

  private void advance(Point move, double length) {
    Blas.addScaled(at.shared(), length, move.shared(), 0, ridge.length);
    Blas.addScaled(at.free(), length, move.free(), 0, rows.size());
    Blas.addScaled(at.slacks(), length, move.slacks(), 0, lines.length);
    Blas.addScaled(at.multipliers(), length, move.multipliers(), 0, lines.length);
  }

  private double objective() {
    double quadratic =
        IntStream.range(0, ridge.length)
                .mapToDouble(j -> ridge[j] * at.shared()[j] * at.shared()[j])
                .sum()
            / 2;
    return quadratic
        + Blas.dot(linear, at.shared())
        + IntStream.range(0, rows.size()).mapToDouble(i -> rows.get(i).cost() * at.free()[i]).sum();
  }
}
