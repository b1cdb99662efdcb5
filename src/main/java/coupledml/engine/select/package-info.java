/**
 * What a learner must supply, and the cross-validation that chooses among its candidates. Internal.
 * The selection is described in docs/linear.md.
 *
 * <p>A {@link coupledml.engine.select.Learner} offers {@link coupledml.engine.select.Candidate}s,
 * and scores them on any {@link coupledml.engine.select.Split} of the rows. {@link
 * coupledml.engine.select.Validation} makes the splits and caches the scores. {@link
 * coupledml.engine.select.ModelSelector} then blends the candidates so as to minimise a {@link
 * coupledml.engine.select.Loss}, leaving out those that {@link
 * coupledml.engine.select.Extrapolation} finds unstable on the unlabeled rows.
 *
 * <p>The learners share three building blocks. {@link coupledml.engine.select.RidgeGrid} lists
 * candidates, {@link coupledml.engine.select.LossWeights} turns a candidate into the weights of the
 * objective, and {@link coupledml.engine.select.Alternation} fits f and g in turns.
 */
@NullMarked
package coupledml.engine.select;

import org.jspecify.annotations.NullMarked;
