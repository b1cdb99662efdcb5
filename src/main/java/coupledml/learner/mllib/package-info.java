/**
 * Coupled Training of any two of Spark's own regressors. Internal. The method is in docs/forest.md.
 *
 * <p>{@link coupledml.learner.mllib.FrameSide} makes a Spark regressor one side of an {@link
 * coupledml.engine.select.Alternation}. {@link coupledml.learner.mllib.RegressorPairLearner} runs
 * that alternation for each candidate and fold.
 */
@NullMarked
package coupledml.learner.mllib;

import org.jspecify.annotations.NullMarked;
