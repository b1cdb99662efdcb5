/**
 * Fitted functions of an encoded row, with their intervals and explanations. Internal.
 *
 * <p>Every model is a {@link coupledml.model.predictor.Predictor}, and those for classes are also a
 * {@link coupledml.model.predictor.Classifier}. Some predictors wrap others, to sum them, clip them
 * or transform their input, so a model is a small tree of them. Their components are the keys of
 * the saved JSON, and must not be renamed.
 *
 * <p>Tables are scored in {@link coupledml.model.predictor.InputBlock}s. Each part of a model
 * predicts the whole block before the next part starts, and reuses its working arrays from row to
 * row.
 *
 * <p>A {@link coupledml.model.predictor.Deployment} holds the outermost predictor with its imputed
 * values, its {@link coupledml.model.predictor.Intervals}, and the background that {@link
 * coupledml.model.predictor.Shapley} uses for explanations.
 */
@NullMarked
package coupledml.model.predictor;

import org.jspecify.annotations.NullMarked;
