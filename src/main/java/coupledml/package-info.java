/**
 * What every layer may use: the error for bad input, which is public API, and the version.
 *
 * <h2>Traps</h2>
 *
 * <ul>
 *   <li>Kryo cannot build records. Wrap what tasks return in {@code cluster.Serialized}; {@code
 *       Passes}, {@code Tasks} and {@code ScopedBroadcast} do that for you.
 *   <li>Whatever enters a row's hash must not depend on the order of summing; use {@code
 *       math.ExactSum}.
 *   <li>A held-out row's label must reach nothing that scores it: no warm start, scale, bandwidth
 *       or calibration. {@code FairComparisonTest} changes one label to check that.
 *   <li>A function that runs in a task must not capture its learner, which is not serializable.
 *       Copy the fields that it needs into local variables.
 *   <li>Take Hadoop's settings from {@code HadoopFolder.configuration}. Those of the {@code
 *       SparkContext} lack the session's.
 *   <li>Libraries that Spark ships, such as Jackson, Parquet and Apache Commons, are older in
 *       3.5.0. Use only what they had then.
 *   <li>Name no {@code Seq} or json4s type, which differ between Spark's Scala versions. Keep
 *       Spark's internal rows in {@code cluster}. A scan reuses its buffer, so never hold a {@code
 *       SparkRow} past the next one.
 *   <li>A long loop calls {@code Cancellation.check}, and a long parallel stream runs in {@code
 *       Cancellation.inPool}, or Ctrl-C must wait for it.
 *   <li>{@code transform} must not call {@code .rdd}, or streams fail.
 *   <li>The record components in {@code model} are stored keys, so renaming one breaks saved
 *       models.
 * </ul>
 *
 * <h2>The listings of what was released</h2>
 *
 * <ul>
 *   <li>{@code java.txt}: Public classes, their supertypes and record components, public and
 *       protected members with generic and erased signatures, and what a subclass must implement:
 *       {@code ReleasedApiTest}
 *   <li>{@code params.txt}: Each stage's params and defaults: {@code ReleasedApiTest}
 *   <li>{@code commands.txt}: Commands, flags, arities, defaults, required flags and the learners'
 *       names: {@code ReleasedCommandsTest}
 *   <li>{@code report.txt}: The keys of {@code report.json} at every depth, for each learner, from
 *       small fits: {@code ReleasedCommandsTest}
 *   <li>{@code python.txt}: The names in {@code __all__}, their members, arguments and defaults:
 *       {@code test_released.py}
 *   <li>{@code models.txt}: The SHA-256 of each file under {@code src/test/resources/models}:
 *       {@code ReleasedModelsTest}
 *   <li>{@code scores-*.txt}: Stored models' outputs that no {@code scored.csv} holds: {@code
 *       ReleasedModelsTest}
 * </ul>
 *
 * <p>Each stored model must also give the classes of its {@code scored.csv}, and its numbers within
 * 1e-9, through both {@code Scorer} and {@code PipelineModel.transform}.
 */
@NullMarked
package coupledml;

import org.jspecify.annotations.NullMarked;
