/** The fitted functions f(X). Internal. */
@NullMarked
package coupledml.model.predictor;

import org.jspecify.annotations.NullMarked;
