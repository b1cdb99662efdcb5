/**
 * The metrics of predictions against labels, with weights, groups, segments and confidence
 * intervals. Internal. The kinds of interval are in docs/report.md.
 *
 * <p>{@link coupledml.engine.evaluation.Evaluator} defines each metric once. It runs on {@link
 * coupledml.engine.evaluation.EvaluationRows}, which are either a list on the driver or an RDD, in
 * these steps:
 *
 * <ol>
 *   <li>One pass sums each metric's terms into {@code Totals}, which gives every value but the AUC.
 *   <li>{@code Auc} sorts the distinct scores, so that the AUC is exact.
 *   <li>If intervals are wanted, a second pass sums the terms within each group, and {@code
 *       GroupSums} takes their variance over the groups. The AUC's interval also sorts the rows.
 *       {@link coupledml.engine.evaluation.ConfidenceIntervals} turns each variance into an
 *       interval.
 * </ol>
 *
 * <p>All segments share those passes, and the driver holds only a few numbers for each segment,
 * metric, class and partition.
 *
 * <p>{@link coupledml.engine.evaluation.PopulationMean} and {@link
 * coupledml.engine.evaluation.ExpectedError} use a teacher to estimate figures for rows that have
 * no labels.
 */
@NullMarked
package coupledml.engine.evaluation;

import org.jspecify.annotations.NullMarked;
