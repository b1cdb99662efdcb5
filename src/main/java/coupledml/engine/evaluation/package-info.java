/**
 * The metrics of predictions against labels, with weights, groups, segments and confidence
 * intervals. Internal.
 *
 * <p>{@link coupledml.engine.evaluation.Evaluator} defines each metric once. It runs on {@link
 * coupledml.engine.evaluation.EvaluationRows}, which are a list on the driver or an RDD.
 *
 * <h2>Passes</h2>
 *
 * <p>All segments share the same passes, and the driver holds a few numbers for each segment,
 * metric, class and partition.
 *
 * <ol>
 *   <li>One pass sums each metric's terms, which gives every value but the AUC.
 *   <li>The AUC is exact, so it takes a sort of the distinct scores.
 *   <li>Intervals take a second pass, which sums the terms within each group before it takes their
 *       variance. The AUC's interval also sorts the rows.
 * </ol>
 *
 * <h2>Intervals</h2>
 *
 * <p>They are 95% intervals: Student's on the log scale for errors and for 1 − R², Student's for a
 * paired difference, and Wilson's for accuracy, precision, recall, coverage and AUC. The variance
 * of the AUC is DeLong's. For classes, that of a gain is at least what it would be in a tie.
 */
@NullMarked
package coupledml.engine.evaluation;

import org.jspecify.annotations.NullMarked;
