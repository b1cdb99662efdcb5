/**
 * Takes any learner from its candidates to a fitted model and its summary. Internal.
 *
 * <h2>Prediction intervals</h2>
 *
 * <ul>
 *   <li>A row's width is a + b·spread + c·level. The level is the prediction less its first
 *       percentile. The spread, which only {@code auto} has, is a small boosted model of the
 *       distance between teacher and model on the unlabeled rows: it shows where X leaves much
 *       open.
 *   <li>a, b and c fit the sizes of the held-out residuals. None is negative, and ten rows' weight
 *       pulls them toward 0.5, 0.4 and 0.1.
 *   <li>Each bound is the prediction plus the width times a conformal quantile of residual over
 *       width. That quantile moves a quarter of the way toward the symmetric one, and never past
 *       the prediction.
 * </ul>
 */
@NullMarked
package coupledml.engine.training;

import org.jspecify.annotations.NullMarked;
