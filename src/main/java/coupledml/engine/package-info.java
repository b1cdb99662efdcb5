/**
 * The machinery of training that the learners share. Internal.
 *
 * <p>{@link coupledml.engine.data} reads and samples the rows. {@link coupledml.engine.select}
 * cross-validates a learner's candidates, {@link coupledml.engine.verdict} judges whether the
 * privileged columns helped, and {@link coupledml.engine.training} runs those steps in order. The
 * other packages fit particular kinds of model, or compute metrics and factorisations.
 */
@NullMarked
package coupledml.engine;

import org.jspecify.annotations.NullMarked;
