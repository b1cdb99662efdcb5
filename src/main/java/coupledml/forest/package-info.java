/** Coupled random forests. Internal. */
@NullMarked
package coupledml.forest;

import org.jspecify.annotations.NullMarked;
