/**
 * Coupled ridge regression and its baselines, solved exactly from second moments. Internal.
 *
 * <h2>The grid</h2>
 *
 * <p>With n labeled and m unlabeled rows, and share = nλ/m, the default candidates are:
 *
 * <ul>
 *   <li>80 coupled: share ∈ {0.003, 0.03, 0.3, 3, 10⁴}; α_g = λt and α_f = a(1 + λ/(1 + share)),
 *       with t and a ∈ {0.01, 3, 30, 300}
 *   <li>8 labeled-only: α_f ∈ {0.01, 1, 3, 10, 30, 100, 300, 1000}
 * </ul>
 *
 * <p>The grid follows the data because a fixed λ never leaves labeled-only training when m is huge.
 * The penalties are in units of the mean labeled weight.
 *
 * <h2>The placebo</h2>
 *
 * <p>The placebo permutes W among the labeled rows and zeroes its covariance with X on the others,
 * so it needs no further pass.
 *
 * <h2>Cost</h2>
 *
 * <p>One {@code treeAggregate} pass gathers second moments, and all else is solved from them on the
 * driver. Text in W costs one more pass for its categories, missing cells up to two, and outliers
 * one. With q columns, a task holds q²/2 doubles, and that again for each fold when the labels
 * outnumber the driver's sample. Tuning costs O(q³) on the driver.
 */
@NullMarked
package coupledml.learner.linear;

import org.jspecify.annotations.NullMarked;
