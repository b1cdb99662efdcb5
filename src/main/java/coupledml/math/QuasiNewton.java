package coupledml.math;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a gradient field vanishes, by L-BFGS, or for a quadratic by conjugate gradients.
 *
 * <p>With cross-entropy, the student and the teacher do not minimise one common objective, although
 * their two gradients together are close to the gradient of one. There are therefore no function
 * values, which the line search of every library needs. This line search uses only slopes. It
 * accepts a step once the slope along the search direction has flattened enough, as in the Wolfe
 * curvature condition.
 */
public final class QuasiNewton {
  private static final int MEMORY = 10;
  private static final int TRIALS = 20;
  private static final double FLATTENED = 0.9;

  /** Why the solver stopped. */
  public enum Stop {
    CONVERGED,
    MAX_ITER,
    NO_PROGRESS
  }

  /** The last iterate, which is always finite. */
  public record Result(double[] point, Stop stop, int passes) implements Serializable {

    /**
     * Combines this result with that of an earlier phase. The passes are added, and a failure of
     * the earlier phase is kept.
     */
    public Result after(Result earlier) {
      return new Result(
          point, earlier.stop == Stop.CONVERGED ? stop : earlier.stop, passes + earlier.passes);
    }
  }

  private QuasiNewton() {}

  /**
   * Solves by L-BFGS, starting from the origin. The coordinates should be scaled so that a step of
   * length 1 times the negative gradient is about the right size.
   *
   * @param distance estimates the distance to the solution from a gradient. The solver stops when
   *     it is at most {@code tol}.
   */
  public static Result solve(
      UnaryOperator<double[]> field,
      int size,
      ToDoubleFunction<double[]> distance,
      Iteration iteration) {
    int[] passes = {0};
    UnaryOperator<double[]> counted =
        point -> {
          passes[0]++;
          return field.apply(point);
        };
    Iterate at = new Iterate(new double[size], counted.apply(new double[size]));
    List<Iterate> history = new ArrayList<>();
    for (int step = 0; ; step++) {
      Cancellation.check();
      boolean converged = distance.applyAsDouble(at.gradient()) <= iteration.tol();
      if (converged || step == iteration.maxIter()) {
        return new Result(at.point(), converged ? Stop.CONVERGED : Stop.MAX_ITER, passes[0]);
      }
      Iterate next = search(counted, at, direction(history, at.gradient()));
      if (next != null) {
        history.add(
            0,
            new Iterate(
                Matrices.difference(next.point(), at.point()),
                Matrices.difference(next.gradient(), at.gradient())));
        history.subList(Math.min(MEMORY, history.size()), history.size()).clear();
        at = next;
      } else if (!history.isEmpty()) {
        history.clear();
      } else {
        return new Result(at.point(), Stop.NO_PROGRESS, passes[0]);
      }
    }
  }

  /**
   * Like {@link #solve}, but for the gradient of a convex quadratic, by conjugate gradients. The
   * gradient is affine, so one evaluation along a direction gives both the minimum on that line and
   * the gradient there.
   */
  public static Result solveQuadratic(
      UnaryOperator<double[]> field,
      int size,
      ToDoubleFunction<double[]> distance,
      Iteration iteration) {
    double[] point = new double[size];
    double[] gradient = field.apply(point).clone();
    double[] direction = new double[size];
    double kept = 0;
    double trial = 1;
    for (int step = 0; ; step++) {
      Cancellation.check();
      boolean converged = distance.applyAsDouble(gradient) <= iteration.tol();
      if (converged || step == iteration.maxIter()) {
        return new Result(point, converged ? Stop.CONVERGED : Stop.MAX_ITER, step + 1);
      }
      double[] ahead = new double[size];
      for (int i = 0; i < size; i++) {
        direction[i] = kept * direction[i] - gradient[i];
        ahead[i] = point[i] + trial * direction[i];
      }
      double[] change = Matrices.difference(field.apply(ahead), gradient);
      double curvature = Blas.dot(direction, change);
      double share = -Blas.dot(direction, gradient) / curvature;
      if (!(curvature > 0 && share > 0 && Double.isFinite(share))) {
        return new Result(point, Stop.NO_PROGRESS, step + 2);
      }
      trial *= share;
      Blas.addScaled(point, trial, direction, 0, size);
      Blas.addScaled(gradient, share, change, 0, size);
      kept = Blas.dot(gradient, change) / curvature;
    }
  }

  private record Iterate(double[] point, double[] gradient) {}

  /**
   * Computes the search direction by the L-BFGS two-loop recursion. {@code changes} holds the
   * recent changes of point and gradient, the latest first.
   */
  private static double[] direction(List<Iterate> changes, double[] gradient) {
    double[] result = Arrays.stream(gradient).map(entry -> -entry).toArray();
    double[] curvatures =
        changes.stream()
            .mapToDouble(change -> Blas.dot(change.point(), change.gradient()))
            .toArray();
    double[] shares = new double[curvatures.length];
    for (int k = 0; k < shares.length; k++) {
      shares[k] = Blas.dot(changes.get(k).point(), result) / curvatures[k];
      Blas.addScaled(result, -shares[k], changes.get(k).gradient(), 0, result.length);
    }
    double scale =
        shares.length == 0
            ? 1
            : curvatures[0] / Blas.dot(changes.get(0).gradient(), changes.get(0).gradient());
    Arrays.setAll(result, i -> result[i] * scale);
    for (int k = shares.length - 1; k >= 0; k--) {
      double back = Blas.dot(changes.get(k).gradient(), result) / curvatures[k];
      Blas.addScaled(result, shares[k] - back, changes.get(k).point(), 0, result.length);
    }
    return result;
  }

  /**
   * The line search. It lengthens the step while the slope stays steep, and then narrows it down by
   * the secant method. It returns null if it finds no acceptable step.
   */
  private static @Nullable Iterate search(
      UnaryOperator<double[]> field, Iterate from, double[] direction) {
    double firstSlope = Blas.dot(direction, from.gradient());
    double low = 0;
    double lowSlope = firstSlope;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = Double.NaN;
    double size = 1;
    for (int trial = 0; trial < TRIALS && firstSlope < 0; trial++) {
      double[] point = from.point().clone();
      Blas.addScaled(point, size, direction, 0, point.length);
      double[] gradient = field.apply(point);
      double slope = Blas.dot(direction, gradient);
      if (Math.abs(slope) <= -FLATTENED * firstSlope) {
        return new Iterate(point, gradient);
      }
      if (slope < 0) {
        low = size;
        lowSlope = slope;
      } else {
        high = size;
        highSlope = slope;
      }
      double secant = Double.isFinite(highSlope) ? lowSlope / (lowSlope - highSlope) : 0.1;
      size =
          Double.isInfinite(high)
              ? 4 * size
              : low + (high - low) * Math.max(0.05, Math.min(0.95, secant));
    }
    return null;
  }

  /** Returns one warning for each reason why some of the results did not converge. */
  public static List<String> warnings(List<Result> results, Iteration iteration) {
    return results.stream()
        .map(Result::stop)
        .distinct()
        .sorted()
        .filter(stop -> stop != Stop.CONVERGED)
        .map(
            stop ->
                stop == Stop.MAX_ITER
                    ? "The solver reached maxIter ("
                        + iteration.maxIter()
                        + ") before it converged, so the model is its last iterate. Raise maxIter"
                        + " to allow more iterations."
                    : "The solver stopped early, because its steps diverged or no longer made"
                        + " progress; the model is its last iterate before that. Standardize the"
                        + " columns, or raise tol or the penalties.")
        .toList();
  }

  /** Describes the results for the training summary. */
  public static Map<String, Object> describe(List<Result> results) {
    return new TreeMap<>(
        Map.of(
            "solver",
            "iterative",
            "converged",
            results.stream().allMatch(result -> result.stop() == Stop.CONVERGED),
            "passes",
            results.stream().mapToInt(Result::passes).sum()));
  }
}
