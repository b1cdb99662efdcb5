/**
 * Coupled ridge regression and its baselines, solved exactly from means and covariances. Internal.
 * The method is in docs/linear.md.
 *
 * <p>{@link coupledml.learner.linear.MomentAggregator} gathers the moments in the pass that
 * profiles the table. {@code FoldedMoments} turns them into the Gram matrices ({@code Grams}) of
 * all rows and of each fold. From those, a {@code StudentSystem} solves one candidate: {@code
 * CoupledSystem} for the coupled objective, with {@code Constraint} to find λ where the user gave
 * ν. {@link coupledml.learner.linear.LinearLearner} ties these together.
 *
 * <p>{@link coupledml.learner.linear.RidgePairs} offers the same solver to the auto learner, and
 * {@code RidgeBaseModels} supplies the teacher against which the gain is measured.
 */
@NullMarked
package coupledml.learner.linear;

import org.jspecify.annotations.NullMarked;
