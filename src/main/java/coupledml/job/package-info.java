/**
 * Trains, scores and evaluates whole tables, for both the command line and Python. Internal.
 *
 * <p>Each command has a record of options, which {@link coupledml.job.NamedOptions} fills from
 * flags, a job file or Python's keywords, and a class that runs it: {@link
 * coupledml.job.TrainingJob}, {@link coupledml.job.ScoringJob} or {@link
 * coupledml.job.EvaluationJob}. The command line calls those directly. Python calls them through
 * {@link coupledml.job.FrameModel}, or under Spark Connect through {@link
 * coupledml.job.ConnectTrainer} and {@link coupledml.job.ConnectModel}.
 */
@NullMarked
package coupledml.job;

import org.jspecify.annotations.NullMarked;
