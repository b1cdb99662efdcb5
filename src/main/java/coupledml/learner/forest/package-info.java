/** Coupled random forests. Internal. */
@NullMarked
package coupledml.learner.forest;

import org.jspecify.annotations.NullMarked;
