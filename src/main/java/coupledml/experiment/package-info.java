/**
 * The paper's protocols and data generators. Internal.
 *
 * <h2>Bank Marketing</h2>
 *
 * <p>Our choices: labeled-only uses α_f = 300, the corruption acts on the encoded W, and SVM+ has a
 * linear correcting function on W and is calibrated on held-out margins.
 *
 * <h2>Parkinson's</h2>
 *
 * <p>Each view's voice columns become principal components separately.
 *
 * <h2>The cost of Parkinson's in full</h2>
 *
 * <p>One λ takes about 26 s on two cores. {@code --full} makes some 450 such fits a split, with its
 * folds and placebo, so it would take about 26 hours there.
 *
 * <h2>The synthetic sweeps</h2>
 *
 * <p>Our choices: 50 seeds, ‖β‖ = ‖θ‖ = 1, ridges of 10⁻⁶, ten folds, the sweep values, and where
 * they are not swept α = 2 and 20 nuisance columns (5 in the sweep of m).
 *
 * <h2>The synthetic classes</h2>
 *
 * <p>The paper gives the sizes, scales and noise, but not the generator. Ours is W = 1.05(0.95·XA +
 * √(1 − 0.95²)·H) and logit = X·β + W·θ + 0.7ε, where β, θ and A's columns are random unit vectors,
 * and the unlabeled X is shifted by another. We solve to the fixed point, where the paper takes a
 * few gradient steps.
 *
 * <h2>Why the default has more errors on the synthetic classes</h2>
 *
 * <p>The default's higher error rate comes from its tuning, not from W or the shift: its own
 * labeled-only fit ({@code defaultLabeledOnly}) has the same rate, 0.356. With 50 labels the log
 * loss often favours a heavy penalty. The Brier score hardly suffers (0.221 against 0.219), but the
 * noisy intercept then decides the classes, and a warning says so. The report also names the shift,
 * and the verdict is "unclear" on all five seeds.
 */
@NullMarked
package coupledml.experiment;

import org.jspecify.annotations.NullMarked;
