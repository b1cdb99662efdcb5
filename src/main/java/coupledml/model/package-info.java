/**
 * The public API that needs no Spark. {@link coupledml.model.Scorer} loads a saved model and scores
 * rows, and {@link coupledml.model.Summary} describes how the model was trained. {@link
 * coupledml.model.Dictionary} and {@link coupledml.model.Atom} let users give the dictionary
 * learner their own functions.
 *
 * <p>The subpackages are internal. A row passes through {@code encoding}, which turns cells into
 * numbers, and then through a {@code predictor}. {@code format} saves and loads both, and {@code
 * onnx} and {@code sql} export them.
 */
@NullMarked
package coupledml.model;

import org.jspecify.annotations.NullMarked;
