/**
 * The equations of coupled linear and logistic models, and the matrix-free learner that solves them
 * on wide tables. Internal. The method is in docs/gradient-solvers.md.
 *
 * <p>{@link coupledml.learner.glm.Design} lays out the coefficients of f and g in one vector, and
 * packs rows into {@link coupledml.learner.glm.RowBlock}s. A {@link coupledml.learner.glm.Link}
 * turns linear scores into predictions. A {@link coupledml.learner.glm.Query} asks for the {@link
 * coupledml.learner.glm.Equations} at one point, and they are summed over blocks on the driver or
 * in {@link coupledml.learner.glm.CachedBlocks}. The logistic learner uses these classes too.
 *
 * <p>{@link coupledml.learner.glm.IterativeLearner} is the matrix-free learner. It solves each
 * candidate with a {@code GradientSolver}, whose steps a {@code Preconditioner} rescales.
 */
@NullMarked
package coupledml.learner.glm;

import org.jspecify.annotations.NullMarked;
