/** The training rows, their folds and samples, and the one pass that profiles them. Internal. */
@NullMarked
package coupledml.engine.data;

import org.jspecify.annotations.NullMarked;
