/**
 * Saves and loads models, in the format that docs/model-format.md describes. Internal.
 *
 * <p>{@link coupledml.model.format.StageFiles} reads and writes one stage's files in a {@link
 * coupledml.model.format.Folder}, and {@link coupledml.model.format.Checksums} detects damage to
 * them. {@link coupledml.model.format.SavedModel} finds the stages in a saved pipeline and joins
 * them into a {@link coupledml.model.format.TableModel}, which scores cells without Spark.
 *
 * <p>{@code StoredSummary} removes the values of single rows from the summary before it is saved.
 */
@NullMarked
package coupledml.model.format;

import org.jspecify.annotations.NullMarked;
