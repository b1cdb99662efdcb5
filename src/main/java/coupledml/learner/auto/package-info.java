/**
 * The auto learner: a stacked teacher, and a blend of students. Internal. docs/auto.md describes
 * the method.
 *
 * <p>{@link coupledml.learner.auto.AutoLearner} runs four steps, for each fold and for the final
 * fit:
 *
 * <ol>
 *   <li>{@code CrossFittedModels} fits the base models, and stacks them into a {@code Teacher} and
 *       a labeled-only model.
 *   <li>{@code Distiller} has the teacher label the unlabeled rows, and fits each student to them.
 *   <li>{@code StudentTraining} weighs the students and the labeled-only model into a {@code
 *       Blend}.
 *   <li>In the final fit only, {@code RowFreeBlend} replaces the parts that would reveal training
 *       rows.
 * </ol>
 *
 * <p>A {@code ModelForm} says what the saved model may be made of, and {@code Problem} holds what
 * all fits of one run share.
 */
@NullMarked
package coupledml.learner.auto;

import org.jspecify.annotations.NullMarked;
