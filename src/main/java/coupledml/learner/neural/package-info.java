/**
 * Coupled multilayer perceptrons. Internal.
 *
 * <h2>Selection and the fit</h2>
 *
 * <p>A coupled pair starts from the Two-Stage solution and then moves jointly. The grid is share ∈
 * {0.3, 10}, a ∈ {0.03, 0.5} and t ∈ {0.1, 1}, with labeled-only at {0.1, 0.3, 1, 3, 10}.
 * Candidates and folds train side by side as tasks, with up to 1,500 reweighted unlabeled rows and
 * 100 steps. The chosen ones train as tasks too while the driver's samples hold all rows. Otherwise
 * the rows are dealt out by hash and cached, and each step is a pass.
 */
@NullMarked
package coupledml.learner.neural;

import org.jspecify.annotations.NullMarked;
