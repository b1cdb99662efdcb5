/**
 * Coupled random forests. Internal.
 *
 * <h2>The final fit</h2>
 *
 * <p>For the final fit, each cell becomes one byte (up to 256 bins a column), the table is
 * collected and broadcast, and trees grow as Spark tasks. A tree draws at most 500,000 labeled and
 * 500,000 unlabeled rows. The table takes rows × (columns + 25) bytes, and the driver needs about
 * four times that. X and W may have 4,096 columns.
 *
 * <p>Past {@code maxBroadcastMB}, which is 5.9 million rows of 20 columns, the rows stay on the
 * executors, in cached blocks of about 32 MB; all copies of one row share a block. A shuffle takes
 * each tree's sample to its task, and is deleted once the forest is grown. The same seed gives the
 * same forest on both paths and under any partitioning. {@code details.path} says {@code broadcast}
 * or {@code blocks}.
 *
 * <h2>Validation</h2>
 *
 * <p>Validation runs on the labeled sample and up to 10,000 reweighted unlabeled rows, one task for
 * each candidate and fold. Its forests are smaller than the final ones, so its errors are a little
 * high.
 */
@NullMarked
package coupledml.learner.forest;

import org.jspecify.annotations.NullMarked;
