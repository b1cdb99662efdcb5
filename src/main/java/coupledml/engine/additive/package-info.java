/**
 * Fits an additive model to another model's predictions. Internal. The method is in
 * docs/additive.md.
 *
 * <p>{@link coupledml.engine.additive.AdditiveFitter} runs the steps. {@code CandidateTerms} turns
 * the user's columns into terms, which are the summands of the model, and {@code Quantiles} chooses
 * their knots and bins. Each term is a {@code TermFit}, and {@code Backfitting} improves one term
 * after the other. {@code PairSearch} finds the pairs of columns whose interaction is strong enough
 * to get a term of its own, a two-way table. {@link coupledml.engine.additive.Constraints} says
 * which terms must be monotone, and {@link coupledml.engine.additive.Contradictions} warns if the
 * labels contradict a constraint.
 */
@NullMarked
package coupledml.engine.additive;

import org.jspecify.annotations.NullMarked;
