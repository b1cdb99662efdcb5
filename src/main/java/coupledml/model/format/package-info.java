/** The stored form of a model, which {@code docs/model-format.md} describes. Internal. */
@NullMarked
package coupledml.model.format;

import org.jspecify.annotations.NullMarked;
