/**
 * The auto learner: a stacked teacher, and a blend of students. Internal.
 *
 * <h2>Scales</h2>
 *
 * <p>A rank-normalised column is the mean of its normal score and of its robust z-score, bent
 * softly past three deviations. Each column's scale and the noise follow the marginal likelihood,
 * which costs no held-out labels. The extra trees' importances are the first guess.
 *
 * <h2>The teacher's weights</h2>
 *
 * <p>The weights are non-negative, sum to one and minimise the held-out squared error, averaged
 * over 30 Bayesian bootstraps. In each of those, the base models that see W take part only if they
 * save four rows' errors, which keeps noise in W out. If none does, the model is labeled-only. The
 * same stack on X alone is the labeled-only model. The mean label is a base model too. Chance alone
 * saves about two rows' errors over it, and more for a rare class, so the weights move toward it by
 * that share of what they save (James and Stein's rule).
 *
 * <h2>The blend</h2>
 *
 * <p>The students are then refitted with it, and parts under 1% are dropped. With fewer than 500
 * unlabeled rows the blend leans towards labeled-only.
 *
 * <h2>The comparison</h2>
 *
 * <p>To save time its students are smaller, and see 2,500 unlabeled rows (half with over four
 * classes) or twice as many as there are labels. The base models that only weigh a fold's teacher,
 * and the placebo's, are smaller too. So the held-out errors understate the model a little. The
 * gain uses nearly full-size students.
 *
 * <h2>The most rows of each step</h2>
 *
 * <ul>
 *   <li>The final fit: 500,000 labeled and 200,000 unlabeled; past 40 columns, fewer in proportion.
 *       A warning says when labels were left out.
 *   <li>The comparison: 20,000 of each kind
 *   <li>The marginal likelihood: 300 for a kernel, 5,000 for a linear base model
 *   <li>Gaussian processes, extra trees: 30,000, and for the former at most 600 centres
 *   <li>The kernel and forest students: 60,000
 *   <li>The coupled logistic pair: 20,000 labeled and 800 unlabeled
 *   <li>The components of a wide block: 10,000
 *   <li>The teacher's weights: whole folds, until they hold 1,000 labels
 * </ul>
 *
 * <p>The coupled pair is left out past 1,200 coefficients, or 600 for classes.
 *
 * <h2>Rows without W</h2>
 *
 * <p>So a second stack, of the base models on X and on X with an indicator for W's presence, scores
 * the unlabeled rows that lack it. If the indicator's base models earn a third of the weight, all
 * those rows teach, up to a sample of 20,000. Otherwise they would only dilute what W teaches, and
 * one joins every ten rows with W.
 */
@NullMarked
package coupledml.learner.auto;

import org.jspecify.annotations.NullMarked;
