/**
 * Builds an ONNX graph node by node. Internal.
 *
 * <p>{@link coupledml.model.graph.Graph} collects the nodes, {@link
 * coupledml.model.graph.TextNodes} adds operations on strings, and {@code Proto} writes the bytes.
 * The package knows nothing about models, so that both the column encodings and {@code model.onnx}
 * can use it.
 */
@NullMarked
package coupledml.model.graph;

import org.jspecify.annotations.NullMarked;
