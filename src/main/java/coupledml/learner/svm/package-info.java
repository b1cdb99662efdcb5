/**
 * Vapnik's SVM+, which uses the privileged columns to model the slacks of the labeled rows.
 * Internal. The method is in docs/classification.md.
 *
 * <p>{@code SlackProgram} solves one quadratic program, and {@code Platt} turns the resulting
 * margins into probabilities. {@link coupledml.learner.svm.SvmPlusLearner} runs both for each
 * candidate and fold, on the driver.
 */
@NullMarked
package coupledml.learner.svm;

import org.jspecify.annotations.NullMarked;
