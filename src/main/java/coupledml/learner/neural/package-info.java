/** Coupled multilayer perceptrons. Internal. */
@NullMarked
package coupledml.learner.neural;

import org.jspecify.annotations.NullMarked;
