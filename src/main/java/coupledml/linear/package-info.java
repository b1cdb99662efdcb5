/** Coupled ridge regression and its baselines, solved exactly from second moments. Internal. */
@NullMarked
package coupledml.linear;

import org.jspecify.annotations.NullMarked;
