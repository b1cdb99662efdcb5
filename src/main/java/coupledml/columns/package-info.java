/**
 * Decides how each column of a table is encoded, and encodes the rows for training or scoring.
 * Internal. docs/columns.md describes the rules for users.
 *
 * <p>Training takes these steps:
 *
 * <ol>
 *   <li>{@link coupledml.columns.ColumnRoles} assigns each column its role.
 *   <li>{@link coupledml.columns.TableProfile} makes one pass, and builds a {@code ColumnProfile}
 *       of each column.
 *   <li>A {@code ColumnPlan} is chosen for each column from its profile. A plan may request a
 *       {@code CellSummary}, such as a sample of texts, and one more pass gathers those.
 *   <li>Each plan returns a {@code ColumnEncoding}, and {@code RowEncoder} applies them to the
 *       rows.
 * </ol>
 *
 * <p>{@link coupledml.columns.TrainingTable} runs these steps for the {@code train} command, and
 * {@link coupledml.columns.StageTable} for a Pipeline stage. {@link coupledml.columns.ScoringTable}
 * and {@link coupledml.columns.EvaluationTable} apply a saved encoding to a new table, and warn
 * where it differs from the training table.
 */
@NullMarked
package coupledml.columns;

import org.jspecify.annotations.NullMarked;
