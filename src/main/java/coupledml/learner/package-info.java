/**
 * The learners, one to a package, and the code that several of them share. Internal.
 *
 * <p>Each learner extends {@link coupledml.engine.select.Learner}. It supplies candidates, scores
 * them and fits the chosen ones, and {@link coupledml.engine.training.Training} does the rest.
 */
@NullMarked
package coupledml.learner;

import org.jspecify.annotations.NullMarked;
