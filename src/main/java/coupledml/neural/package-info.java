/** Coupled multilayer perceptrons. Internal. */
@NullMarked
package coupledml.neural;

import org.jspecify.annotations.NullMarked;
