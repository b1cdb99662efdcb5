/**
 * Public API: the Pipeline stages. A stage only translates params and columns, and a learner does
 * the work.
 *
 * <p>Every estimator extends {@link coupledml.spark.CoupledEstimator}, and its model extends {@link
 * coupledml.spark.CoupledModel}. The params that an estimator shares with its model are defined in
 * interfaces such as {@link coupledml.spark.CoupledParams}. {@link coupledml.spark.ColumnEncoder}
 * turns raw columns into the vector that the estimators read, and {@link
 * coupledml.spark.LabeledRowsEvaluator} lets Spark's {@code CrossValidator} work with unlabeled
 * rows.
 */
@NullMarked
package coupledml.spark;

import org.jspecify.annotations.NullMarked;
