/** Writes a saved model, column encoding included, as an ONNX graph. Internal. */
@NullMarked
package coupledml.model.onnx;

import org.jspecify.annotations.NullMarked;
