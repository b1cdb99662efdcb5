/**
 * The alternation over Spark's own regressors. Internal.
 *
 * <h2>Caching</h2>
 *
 * <p>The rows are cached once, and each fit's frame only while it runs, so lineage and cache do not
 * grow with the rounds.
 */
@NullMarked
package coupledml.learner.mllib;

import org.jspecify.annotations.NullMarked;
