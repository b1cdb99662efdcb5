/**
 * Exports a saved model, including its column encoding, as an ONNX graph. Internal.
 *
 * <p>{@link coupledml.model.onnx.OnnxModel} asks each column encoding for its nodes, and then adds
 * the predictor's nodes with {@code PredictorNodes} and {@code AdditiveNodes}.
 */
@NullMarked
package coupledml.model.onnx;

import org.jspecify.annotations.NullMarked;
