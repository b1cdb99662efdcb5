/**
 * Candidates, their blend, and the comparison with its verdict, for every learner. Internal.
 *
 * <h2>What held-out labels cannot show</h2>
 *
 * <p>A column, or a mix of columns, may barely vary among the labeled rows and vary freely
 * elsewhere. A lightly penalised candidate then gets a huge coefficient that no held-out label
 * exposes. So each candidate's fits without each fold also score up to 1,000 unlabeled rows (250
 * under {@code auto}; the exact linear solver uses all, through their moments), and the jackknife
 * gives the variance of its predictions there.
 *
 * <p>A candidate is dropped if that exceeds four times the same variance on the labeled rows by
 * over 2% of the held-out error, unless it differs from the best safe candidate by more than five
 * of its own deviations: then the effect is real. If the chosen model's excess is still over a
 * quarter of its error, a warning says so. SVM+, which scores no unlabeled row, scales such a
 * column by its spread over all rows.
 */
@NullMarked
package coupledml.engine.select;

import org.jspecify.annotations.NullMarked;
