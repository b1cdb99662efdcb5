/** Takes any learner from its candidates to a fitted model and its summary. Internal. */
@NullMarked
package coupledml.engine.training;

import org.jspecify.annotations.NullMarked;
