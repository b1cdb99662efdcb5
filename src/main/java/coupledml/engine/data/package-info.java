/**
 * The training rows, their folds and samples, and the pass that profiles them. Internal.
 *
 * <p>{@link coupledml.engine.data.TrainingData} is the rows in Spark. Each row is an {@link
 * coupledml.engine.data.Example}, and a {@link coupledml.engine.data.Layout} names its features.
 * One pass over them, planned by a {@link coupledml.engine.data.ProfilePlan}, gives a {@link
 * coupledml.engine.data.DataProfile}. The profile holds the counts, the statistics of the columns,
 * a {@link coupledml.engine.data.LabeledSample} with its folds, and whatever the learner's own
 * {@link coupledml.engine.data.Aggregator} gathered. Validation then trains on the driver's {@link
 * coupledml.engine.data.SampleRows}.
 *
 * <p>{@code Copies}, {@code Outliers} and {@code LabelLeakage} check the table for common faults.
 * Their rules are in docs/report.md.
 */
@NullMarked
package coupledml.engine.data;

import org.jspecify.annotations.NullMarked;
