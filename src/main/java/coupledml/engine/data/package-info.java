/**
 * The training rows, their folds and samples, and the one pass that profiles them. Internal.
 *
 * <h2>Copies</h2>
 *
 * <p>Rows are copies if their X, or their X and W, are equal more often than the unlabeled rows and
 * the columns' frequencies explain.
 *
 * <h2>Outliers</h2>
 *
 * <p>A cell is wild if a gap parts it from the rest of its column: it lies over three times as far
 * out as they do, and farther than the weight of their own tail explains (by Hill's estimate from
 * the next 15 rows). The mean that filled a column's gaps takes no part. Each end of a column may
 * have eight such values. A warning names the column and the value.
 *
 * <h2>The cost of outliers</h2>
 *
 * <p>Only a table with outliers is read a second time. Past 4,096 columns the check takes a pass of
 * its own, and covers the columns that over a tenth of the rows use.
 *
 * <h2>Columns that leak the label</h2>
 *
 * <p>Every learner warns of up to five columns of X, judged on 500 sampled rows of each kind, and
 * trains with them as they are:
 *
 * <ul>
 *   <li>It gives the label away. Rows that are neighbours in the column differ in their labels a
 *       twentieth as much as any two rows.
 *   <li>It is filled on the labeled rows and hardly anywhere else. Nine in ten unlabeled rows have
 *       a gap or one same value, and the labeled rows have another value eight times as often, in
 *       at least a quarter of them.
 * </ul>
 */
@NullMarked
package coupledml.engine.data;

import org.jspecify.annotations.NullMarked;
