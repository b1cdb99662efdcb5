/** Writes predictions, and puts an output in its place whole or not at all. Internal. */
@NullMarked
package coupledml.io.output;

import org.jspecify.annotations.NullMarked;
