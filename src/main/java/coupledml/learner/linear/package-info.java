/** Coupled ridge regression and its baselines, solved exactly from second moments. Internal. */
@NullMarked
package coupledml.learner.linear;

import org.jspecify.annotations.NullMarked;
