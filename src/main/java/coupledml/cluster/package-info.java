/**
 * What only serves Spark: passes, tasks, broadcasts, its rows and its file systems. Internal.
 *
 * <h2>A billion rows</h2>
 *
 * <p>This is worked out from docs/cluster.md and docs/benchmarks.md, and was not run. Take 100
 * columns, 10,000 labels, 8,000 partitions and 200 cores.
 *
 * <ul>
 *   <li>Auto reads the table twice, and trains on the labels and 80,000 unlabeled rows.
 *   <li>Linear needs one pass. At the measured 3.8 core-microseconds a cached row, that is 19 s of
 *       arithmetic, so reading the 800 GB decides the time. A summary is 2 MB, and the labeled rows
 *       are 9 MB.
 *   <li>Logistic and neural cache about 825 GB, on disk where memory is short. Each partition's
 *       summary carries an 18 MB sample, so set {@code aggregationDepth} to 4 to keep what one
 *       executor merges small.
 *   <li>The forest works from 3,700 row blocks, which cache 125 GB. Each tree draws 510,000 rows,
 *       so a forest of 100 shuffles 6 GB. Most of a round is f and g predicting every row.
 *   <li>The dictionary works from row blocks, and its cost grows with the square of the atoms. With
 *       256 a side, 20 columns took 29 core-microseconds a row, reading included, which here would
 *       be 2.4 minutes. 100 columns take longer.
 *   <li>SVM+ refuses over 2,000 labels.
 * </ul>
 */
@NullMarked
package coupledml.cluster;

import org.jspecify.annotations.NullMarked;
