package coupledml.learner.glm;

import static java.util.Objects.requireNonNull;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The left sides of the equations in {@link coupledml.engine.select.LossWeights}, summed over some
 * rows, and optionally their Jacobian.
 *
 * @param jacobian null unless the query asked for it
 */
public record Equations(double[] residual, double @Nullable [][] jacobian) implements Serializable {

  /** Sums each query's equations over the blocks, without the penalties. */
  public static Equations[] over(Iterator<RowBlock> blocks, Design design, List<Query> queries) {
    List<EquationSum> sums = queries.stream().map(query -> new EquationSum(design, query)).toList();
    blocks.forEachRemaining(block -> sums.forEach(sum -> sum.add(block)));
    return sums.stream().map(EquationSum::finish).toArray(Equations[]::new);
  }

  public static Equations over(List<RowBlock> blocks, Design design, Query query) {
    return over(blocks.iterator(), design, List.of(query))[0];
  }

  /** Adds the equations of other rows, or with a sign of -1 subtracts them. */
  public Equations plus(double sign, Equations other) {
    double[] sum = residual.clone();
    Blas.addScaled(sum, sign, other.residual, 0, sum.length);
    return new Equations(
        sum,
        jacobian == null
            ? null
            : Matrices.sum(jacobian, sign, requireNonNull(other.jacobian), sum.length));
  }

  /**
   * Completes these sums by adding the penalties. The equation of a pinned unknown is replaced by
   * one that holds it at zero.
   */
  public Equations penalised(Design design, Query query) {
    double[] full = residual.clone();
    double[][] slopes =
        jacobian == null
            ? null
            : Arrays.stream(jacobian).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < full.length; i++) {
      boolean pinned = design.isPinned(i, query.terms());
      double penalty = pinned ? 1 : design.penalty(i, query.terms());
      full[i] = (pinned ? 0 : full[i]) + penalty * query.unknowns()[i];
      if (slopes != null) {
        Arrays.fill(slopes[i], 0, pinned ? full.length : 0, 0);
        slopes[i][i] += penalty;
      }
    }
    return new Equations(full, slopes);
  }
}
