/**
 * The families of models that the auto learner is made of, and their stacking. Internal. The method
 * is in docs/auto.md.
 *
 * <p>Each {@link coupledml.engine.stack.Family} has one builder. It fits the family's base models
 * to labels, and its student to a teacher's predictions, with as much work as a {@link
 * coupledml.engine.stack.Budget} allows. {@link coupledml.engine.stack.CrossFit} fits the base
 * models without each fold, and {@link coupledml.engine.stack.Stack} weighs them by their held-out
 * predictions.
 *
 * <p>Kernels and trees cannot take thousands of features. {@link
 * coupledml.engine.stack.Compression} replaces each wide block of features by a few, without using
 * the labels, and {@link coupledml.engine.stack.TargetEncoding} adds the block's target encoding. A
 * {@link coupledml.engine.stack.TransformChain} puts those steps in front of a fitted model.
 */
@NullMarked
package coupledml.engine.stack;

import org.jspecify.annotations.NullMarked;
