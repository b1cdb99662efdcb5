/**
 * Coupled multilayer perceptrons. Internal. The method is in docs/gradient-solvers.md.
 *
 * <p>A {@code NetworkPair} is the two networks f and g. Each is laid out by a {@code Perceptron},
 * and {@code Backpropagation} computes its gradient on one {@code ColumnBlock} of rows. {@code
 * PairSolver} trains a pair with L-BFGS, on rows in memory or on {@code CachedColumns} in the
 * cluster. {@link coupledml.learner.neural.NeuralLearner} does that for each candidate and fold.
 */
@NullMarked
package coupledml.learner.neural;

import org.jspecify.annotations.NullMarked;
