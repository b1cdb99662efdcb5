/**
 * The families of models that {@code auto} is made of, and their stack by held-out labels.
 * Internal.
 *
 * <p>Each {@link coupledml.engine.stack.Family} has one builder, which fits its base models to
 * labels and its student to a teacher's predictions, under a {@link coupledml.engine.stack.Budget}.
 * {@link coupledml.engine.stack.CrossFit} fits the base models without each fold, and {@link
 * coupledml.engine.stack.Stack} weighs them by their held-out predictions.
 *
 * <p>Kernels and trees need few columns. {@link coupledml.engine.stack.Compression} narrows wide
 * blocks without labels, and {@link coupledml.engine.stack.TargetEncoding} adds what the labels say
 * of them. A {@link coupledml.engine.stack.TransformChain} puts those steps in front of a fitted
 * model. docs/auto.md describes the method.
 */
@NullMarked
package coupledml.engine.stack;

import org.jspecify.annotations.NullMarked;
