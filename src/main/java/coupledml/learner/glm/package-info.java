/** Generalized linear f and g: their equations, and the matrix-free learner. Internal. */
@NullMarked
package coupledml.learner.glm;

import org.jspecify.annotations.NullMarked;
