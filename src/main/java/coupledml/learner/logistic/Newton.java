package coupledml.learner.logistic;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Equations;
import coupledml.learner.glm.Query;
import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.Iteration;
import coupledml.math.LuFactor;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves the gradient equations of f and g together, by damped Newton steps. The two cross-entropy
 * problems share no objective that a step could be required to lower, so a step is accepted if the
 * step after it is shorter.
 *
 * <p>Computing the Jacobian costs as much as a Gram matrix, whereas the residual costs only a
 * gradient. The factored Jacobian is therefore reused while the steps shrink quickly. This also
 * lets the Jacobian of a sample serve for all rows.
 */
final class Newton {
  private static final double SMALLEST_DAMPING = 1e-4;

  private final Design design;
  private final LossWeights terms;
  private final Iteration iteration;
  private final double slowestShrink;
  private double[] point;
  private @Nullable LuFactor factor;
  private double @Nullable [] step;
  private boolean factorIsCurrent;
  private double damping = 1;
  private int evaluations;
  private boolean converged;

  /**
   * Creates a solver.
   *
   * @param factor an approximate Jacobian to begin with, or null to compute one
   * @param slowestShrink the Jacobian is computed again when a step's length exceeds this fraction
   *     of the previous step's
   */
  Newton(
      Design design,
      LossWeights terms,
      double[] start,
      @Nullable LuFactor factor,
      double slowestShrink,
      Iteration iteration) {
    this.design = design;
    this.terms = terms;
    this.point = start;
    this.factor = factor;
    this.slowestShrink = slowestShrink;
    this.iteration = iteration;
  }

  boolean isDone() {
    return converged || evaluations >= iteration.maxIter();
  }

  boolean converged() {
    return converged;
  }

  Query query() {
    return new Query(
        terms, factor == null || step == null ? point : moved(step, damping), factor == null);
  }

  private double[] moved(double[] by, double size) {
    double[] moved = point.clone();
    Blas.addScaled(moved, -size, by, 0, moved.length);
    return moved;
  }

  void accept(Equations overRows) {
    evaluations++;
    Query query = query();
    Equations equations = overRows.penalised(design, query);
    if (factor == null) {
      factor = new LuFactor(requireNonNull(equations.jacobian()));
      factorIsCurrent = true;
      step = null;
    }
    double[] next = factor.solve(equations.residual());
    double shrink = step == null ? 0 : Math.sqrt(Blas.dot(next, next) / Blas.dot(step, step));
    if (!(shrink < 1)
        && !(factorIsCurrent && damping < SMALLEST_DAMPING && Double.isFinite(shrink))) {
      damping = factorIsCurrent ? damping / 2 : 1;
      factor = factorIsCurrent ? factor : null;
      return;
    }
    factorIsCurrent &= step == null;
    point = query.unknowns();
    step = next;
    damping = 1;
    converged = Blas.maxAbs(next) < iteration.tol();
    if (converged) {
      point = moved(next, 1);
    } else if (shrink > slowestShrink) {
      factor = null;
    }
  }

  double[] solution() {
    return point;
  }

  /**
   * Runs the solvers together, so that they share each pass over the rows, and returns the number
   * of passes.
   */
  static int run(List<Newton> solvers, Function<List<Query>, Equations[]> pass) {
    for (int passes = 0; ; passes++) {
      Cancellation.check();
      List<Newton> active = solvers.stream().filter(solver -> !solver.isDone()).toList();
      if (active.isEmpty()) {
        return passes;
      }
      Equations[] results = pass.apply(active.stream().map(Newton::query).toList());
      for (int i = 0; i < results.length; i++) {
        active.get(i).accept(results[i]);
      }
    }
  }
}
