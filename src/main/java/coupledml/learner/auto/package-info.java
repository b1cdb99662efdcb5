/**
 * The auto and additive learners: a stacked teacher, and a blend of students. Internal. The method
 * is in docs/auto.md and docs/additive.md.
 *
 * <p>{@link coupledml.learner.auto.AutoLearner} runs these steps, for each fold and for the final
 * fit:
 *
 * <ol>
 *   <li>{@code CrossFittedModels} fits the base models, and stacks them into a {@code Teacher} and
 *       a labeled-only model.
 *   <li>{@code Distiller} has the teacher pseudo-label the unlabeled rows, and fits each student to
 *       them.
 *   <li>{@code StudentTraining} weighs the students and the labeled-only model into a {@code
 *       Blend}.
 *   <li>In the final fit only, {@code RowFreeBlend} replaces the parts of the blend that would
 *       reveal training rows. The additive learner instead has {@code AdditiveStudent} imitate the
 *       whole blend, in every fit.
 * </ol>
 *
 * <p>A {@code ModelForm} says what the saved model may be made of, and {@code Problem} holds what
 * all fits of one run share. {@code Trend} tests the model on the latest labels, and {@code Spread}
 * learns where its prediction intervals should be wide.
 */
@NullMarked
package coupledml.learner.auto;

import org.jspecify.annotations.NullMarked;
