/**
 * Whether W helped: the comparison, the gain and its interval, and covariate shift. Internal.
 *
 * <h2>The gain</h2>
 *
 * <p>With f₀ the labeled-only model, f₁ the trained one, and any teacher g:
 *
 * <pre>
 * (Y − f₀)² − (Y − f₁)²  =  [(g − f₀)² − (g − f₁)²]  +  2 (f₁ − f₀)(Y − g)
 * </pre>
 *
 * <ul>
 *   <li>The bracket is averaged over up to 8,000 sampled unlabeled rows. f₀ and f₁ are the chosen
 *       blends, fitted on all sampled labels as validation fits them, and never on the rows that
 *       they score.
 *   <li>The last term is averaged over the labeled rows that have W, with f₀, f₁ and g fitted
 *       without the row's fold. It corrects for a wrong teacher, and is small for a good one.
 * </ul>
 *
 * <p>That is prediction-powered inference (Angelopoulos et al., Science 2023), so the gain is not
 * the difference of the held-out errors. The placebo's gain is estimated in the same way, against
 * the same g.
 *
 * <p>g is a stack that held-out labels weigh, whether or not the model used it: ridge or logistic
 * regressions for the linear and logistic learners, and the auto learner's base models for the
 * others. Except under {@code auto} it learns from at most 500 labels, plus three a column for
 * {@code linear}, or 2,000 for {@code logistic} and the matrix-free solver.
 *
 * <p>The 95% interval is Student's, over whole groups where there are groups. Its variance adds
 * three parts:
 *
 * <ul>
 *   <li>The last term's: the larger of its sample variance and 4·mean((f₁ − f₀)²)·MSE(g)/n, times 2
 *       + MSE(g)/MSE(f₀), at most 3. The 2 is for folds that share rows, and the rest for a blend
 *       that the same labels chose.
 *   <li>The choice's: (0.4·MSE(g)/n)², because the folds' blends differ from the final one.
 *       Simulation set the 0.4.
 *   <li>The bracket's: its sample variance
 * </ul>
 *
 * <h2>Where the teacher cannot measure it</h2>
 *
 * <p>g needs W, so on the rows without it the held-out labels alone measure the gain. The two gains
 * are mixed by their shares among the unlabeled rows. If fewer than five labeled rows lack W, the
 * gain speaks for the rows with W, and {@code scope} says so. The paper's learners learn nothing
 * from unlabeled rows without W, and warn if its absence depends on the label.
 *
 * <p>The held-out labels alone measure the whole gain, with twice their sample variance, where
 * there are too few unlabeled rows, or where labels are over twice as many as those scored and
 * resemble them. They also do so where the unlabeled rows cannot be trusted, and where the teacher
 * promises a gain above labeled-only's whole error.
 *
 * <h2>Selected labels</h2>
 *
 * <p>Four tests look for that, each with about one false alarm in a thousand tables: every column's
 * mean, the spread of W's first 256 columns, a linear discriminant, and boosted trees. The last two
 * see X and W together, learn on half of the rows and rank the other half. A group counts once.
 * {@link coupledml.engine.verdict.ShiftPolicy} decides what a difference means.
 *
 * <h2>The quality's intervals</h2>
 *
 * <p>They come from {@link coupledml.engine.evaluation}, with twice the sample variance, because
 * folds share rows.
 */
@NullMarked
package coupledml.engine.verdict;

import org.jspecify.annotations.NullMarked;
