/**
 * Coupled random forests. Internal. The method is in docs/forest.md.
 *
 * <p>{@link coupledml.learner.forest.ForestLearner} runs an {@link
 * coupledml.engine.select.Alternation} of two forests, and {@code Bagging} decides which rows and
 * targets each tree gets. The trees can grow in three places, with the same result:
 *
 * <ul>
 *   <li>Within one task, during validation: {@code ForestSide} with {@code ForestRunner.Local}.
 *   <li>In Spark tasks that share a broadcast table: {@code ForestSide} with {@code ClusterRunner}.
 *   <li>In Spark tasks that each receive a {@code TreeSample} by a shuffle, if the table is too
 *       large to broadcast: {@code BlockForests}.
 * </ul>
 */
@NullMarked
package coupledml.learner.forest;

import org.jspecify.annotations.NullMarked;
