/**
 * The paper's experiments, with their protocols and data generators. Internal. The results, and our
 * choices where the paper is silent, are in docs/experiments.md.
 *
 * <p>Each {@link coupledml.experiment.Experiment} reads or generates a {@code TrainTestSplit} for
 * each seed, and fits every method on it. It collects the test scores in a {@code Scoreboard}, or
 * in a {@code Curve} where a setting is swept. It returns an {@code Outcome}, which holds {@code
 * results.json} and the figures.
 */
@NullMarked
package coupledml.experiment;

import org.jspecify.annotations.NullMarked;
