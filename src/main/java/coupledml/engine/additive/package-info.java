/**
 * Fits an additive model to another model's predictions. Internal. docs/additive.md describes the
 * method.
 *
 * <p>{@link coupledml.engine.additive.AdditiveFitter} runs the steps. {@code CandidateTerms} turns
 * the user's columns into terms, with the knots and bins that {@code Quantiles} places. Each term
 * is a {@code TermFit}, and {@code Backfitting} improves one after the other. {@code PairSearch}
 * finds the pairs. {@link coupledml.engine.additive.Constraints} says which terms must be monotone,
 * and {@link coupledml.engine.additive.Contradictions} checks that against the labels.
 */
@NullMarked
package coupledml.engine.additive;

import org.jspecify.annotations.NullMarked;
