/**
 * Coupled logistic and softmax regression on soft labels. Internal.
 *
 * <h2>Selection</h2>
 *
 * <p>Methods and selection are those of the linear learner, with these differences:
 *
 * <ul>
 *   <li>The grid is share ∈ {0.003, 0.03, 0.3, 3, 100}, a ∈ {0.3, 10} and t ∈ {1, 10}, and
 *       labeled-only at {0.1, 1, 3, 10, 30, 100}. The blend is in logit space, on log loss.
 *   <li>A fold's predictions come from one Newton step away from the full fit, with that fold
 *       removed. That is near a refit but not equal to it: in the tests, with 60 labels, flipping a
 *       row's label moves its own held-out probability by under 0.05.
 *   <li>Selection runs on the driver, on samples of 3,000 to 20,000 unlabeled rows (fewer for wider
 *       tables), reweighted to stand for all.
 *   <li>If the samples are not all the rows, the chosen candidates are refined together on all
 *       rows, which are cached. The sample's Jacobian serves while it works, so a pass costs a
 *       gradient, not a Gram matrix.
 * </ul>
 */
@NullMarked
package coupledml.learner.logistic;

import org.jspecify.annotations.NullMarked;
