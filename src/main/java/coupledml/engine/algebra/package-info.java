/**
 * Dense factorisations for training, by Breeze. Internal.
 *
 * <h2>The solvers that remain apart</h2>
 *
 * <p>Ridge on centred columns is {@code Moments.ridge}. {@code Matrices.ridge} takes sums of Gram
 * matrices about one centre, {@code Span.ridge} a growing factor, and {@code KernelRidge} the dual
 * form. {@code Newton} and {@code GradientSolver} solve f and g together, with and without a
 * Jacobian; {@code SoftmaxRegression}, {@code Platt} and {@code KernelRegression.logistic} fit one
 * model each, under different priors. Each row store has its hot loop's layout: sparse rows,
 * columns, or bins.
 */
@NullMarked
package coupledml.engine.algebra;

import org.jspecify.annotations.NullMarked;
