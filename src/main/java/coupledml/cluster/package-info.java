/**
 * Thin wrappers around Spark and Hadoop. Internal.
 *
 * <p>{@link coupledml.cluster.Passes} aggregates all rows, {@link coupledml.cluster.Tasks} runs
 * independent pieces of work, and {@link coupledml.cluster.ScopedBroadcast} sends data to them. All
 * three use {@link coupledml.cluster.Serialized}, so they work with any serializer.
 *
 * <p>{@link coupledml.cluster.SparkRow}, {@link coupledml.cluster.SparkCells} and {@link
 * coupledml.cluster.ArrowCells} convert rows and cells to plain Java. Only this package touches
 * Spark's internal rows. {@link coupledml.cluster.HadoopFolder} gives access to any file system
 * that Spark can reach.
 *
 * <p>docs/cluster.md gives each learner's costs on a large table.
 */
@NullMarked
package coupledml.cluster;

import org.jspecify.annotations.NullMarked;
