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
 * The left sides of {@link LossWeights}' equations over some rows, and if asked their Jacobian.
 *
 * @param jacobian null unless the query asked for it
 */
public record Equations(double[] residual, double @Nullable [][] jacobian) implements Serializable {

  /** The rows' part for each query, without the penalties. */
  public static Equations[] over(Iterator<RowBlock> blocks, Design design, List<Query> queries) {
    List<EquationSum> sums = queries.stream().map(query -> new EquationSum(design, query)).toList();
    blocks.forEachRemaining(block -> sums.forEach(sum -> sum.add(block)));
    return sums.stream().map(EquationSum::finish).toArray(Equations[]::new);
  }

  public static Equations over(List<RowBlock> blocks, Design design, Query query) {
    return over(blocks.iterator(), design, List.of(query))[0];
  }

  /** Adds other rows' part, or with a sign of -1 removes it. */
  public Equations plus(double sign, Equations other) {
    double[] sum = residual.clone();
    Blas.addScaled(sum, sign, other.residual, 0, sum.length);
    return new Equations(
        sum,
        jacobian == null
            ? null
            : Matrices.sum(jacobian, sign, requireNonNull(other.jacobian), sum.length));
  }

  /** The whole equations: the rows' part with the penalties added and pinned unknowns held. */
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
