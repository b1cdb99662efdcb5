/**
 * Fits an additive model to another model's predictions. Internal. The method is in
 * docs/additive.md.
 *
 * <p>{@link coupledml.engine.additive.AdditiveFitter} runs the steps. {@code CandidateTerms} turns
 * the user's columns into terms, with the knots and bins that {@code Quantiles} places. Each term
 * is a {@code TermFit}, and {@code Backfitting} improves one term after the other. {@code
 * PairSearch} finds the pairs of columns that are worth a table. {@link
 * coupledml.engine.additive.Constraints} says which terms must be monotone, and {@link
 * coupledml.engine.additive.Contradictions} warns if the labels contradict a constraint.
 */
@NullMarked
package coupledml.engine.additive;

import org.jspecify.annotations.NullMarked;
