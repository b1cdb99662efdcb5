/**
 * Builds an ONNX graph node by node. It knows no model, so that both the columns and the predictors
 * can add their nodes to it. Internal.
 */
@NullMarked
package coupledml.model.graph;

import org.jspecify.annotations.NullMarked;
