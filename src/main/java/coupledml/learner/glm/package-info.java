/**
 * Generalized linear f and g: their equations, and the matrix-free learner. Internal.
 *
 * <h2>The solvers</h2>
 *
 * <p>Both use one L-BFGS solver over gradients from {@code treeAggregate}, or for a linear f under
 * squared loss conjugate gradients, which need about half the passes. L-BFGS is our own because its
 * line search must use slopes alone: the two cross-entropy updates share no objective.
 *
 * <h2>A pass</h2>
 *
 * <p>f and g are solved jointly, with each column's pair of coefficients preconditioned together. A
 * pass costs the rows' non-zeros: sparse vectors stay sparse, since only columns whose mean exceeds
 * their deviation are centred, and columns that no row uses cost nothing.
 *
 * <h2>Validation</h2>
 *
 * <p>Validation takes passes over all rows, so it is smaller: 3 folds unless {@code numFolds} is
 * set, at most 30 steps a fit, warm starts along λ, and the grid share ∈ {0.1, 3}, a ∈ {1, 30}, t =
 * 10, with labeled-only at {0.3, 3, 30, 300}. Up to 20,000 labeled rows reach the driver, as sparse
 * as they came and with at most 8,000,000 stored entries; past 2,048 columns, so do up to 4,096
 * unlabeled rows. With more labels than that, validation uses the sample and the final fit uses
 * them all.
 */
@NullMarked
package coupledml.learner.glm;

import org.jspecify.annotations.NullMarked;
