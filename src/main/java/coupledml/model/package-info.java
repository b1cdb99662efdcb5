/**
 * Public API that needs no Spark: {@link coupledml.model.Scorer} scores rows with a saved model,
 * and {@link coupledml.model.Summary} tells how its training went. The subpackages are internal.
 */
@NullMarked
package coupledml.model;

import org.jspecify.annotations.NullMarked;
