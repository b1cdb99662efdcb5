/**
 * Matrix factorisations for training. Internal.
 *
 * <p>{@link coupledml.engine.algebra.TruncatedSvd} finds the principal components of sparse rows.
 * It multiplies by {@code CentredRows}, which centres the rows without making them dense, and
 * leaves the small dense step to {@code Factorizations}, which calls Breeze.
 *
 * <h2>Why the regression solvers are not here</h2>
 *
 * <p>The project has several ridge and logistic solvers, because each starts from a different
 * input:
 *
 * <ul>
 *   <li>{@code Moments.ridge} takes the moments of centred columns.
 *   <li>{@code Matrices.ridge} takes a sum of Gram matrices that share one centre.
 *   <li>{@code Span.ridge} takes a Cholesky factor that grows by one atom at a time.
 *   <li>{@code KernelRidge} takes a kernel matrix, and solves the dual form.
 *   <li>{@code Newton} solves for f and g together with a Jacobian, and {@code GradientSolver} does
 *       so without one.
 *   <li>{@code SoftmaxRegression}, {@code Platt} and {@code KernelRegression.logistic} each fit a
 *       single model, under different priors.
 * </ul>
 *
 * <p>For a similar reason there are several ways to store rows. Each has the layout that its inner
 * loop needs: sparse rows, columns, or bins.
 */
@NullMarked
package coupledml.engine.algebra;

import org.jspecify.annotations.NullMarked;
