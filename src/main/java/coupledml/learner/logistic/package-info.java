/**
 * Coupled logistic and softmax regression, solved by Newton's method. Internal. The method is in
 * docs/classification.md.
 *
 * <p>{@code Newton} solves the equations of {@link coupledml.learner.glm} for one candidate. {@code
 * SampleProblem} evaluates those equations on the driver's sample, and approximates each fold's fit
 * with one further step. {@link coupledml.learner.logistic.LogisticLearner} selects among the
 * candidates on that sample, and then refines the chosen ones on all rows. {@link
 * coupledml.learner.logistic.LogisticPairs} offers the same solver to the auto learner.
 */
@NullMarked
package coupledml.learner.logistic;

import org.jspecify.annotations.NullMarked;
