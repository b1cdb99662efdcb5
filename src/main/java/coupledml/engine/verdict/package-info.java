/**
 * Judges how good the model is, and whether the privileged columns helped. Internal. The methods
 * are in docs/gain.md and docs/report.md.
 *
 * <p>{@link coupledml.engine.verdict.Assessment} gathers the results. The model, the labeled-only
 * baseline and the placebo are each a {@link coupledml.engine.verdict.Contender}, and {@link
 * coupledml.engine.verdict.Comparison} gives their held-out errors. {@code Gains} computes a {@code
 * GainEstimate} for the model and for the placebo, and {@link coupledml.engine.verdict.Verdict}
 * puts the outcome into words. {@link coupledml.engine.verdict.HeldOutRows} holds the model's
 * held-out predictions, from which the quality figures and the plots are computed.
 *
 * <p>{@link coupledml.engine.verdict.CovariateShift} tests whether the labeled rows differ from the
 * unlabeled ones, and {@link coupledml.engine.verdict.ShiftPolicy} decides what a difference means
 * for the model and its figures. {@link coupledml.engine.verdict.Population} estimates the mean
 * label of the whole table.
 */
@NullMarked
package coupledml.engine.verdict;

import org.jspecify.annotations.NullMarked;
