/**
 * Writes predictions, and replaces an output either completely or not at all. Internal.
 *
 * <p>A command opens a {@link coupledml.output.StagedOutput}, writes into its scratch folder, and
 * commits. {@code StagingArea} creates that folder and sets permissions. {@code OutputCommitter}
 * moves the files into place, under an {@code OutputLock} and with a journal that lets a later run
 * undo an unfinished commit.
 *
 * <p>{@link coupledml.output.PredictionWriter} writes scored rows in an {@link
 * coupledml.output.OutputFormat}, with the {@link coupledml.output.PredictionColumns} added.
 */
@NullMarked
package coupledml.output;

import org.jspecify.annotations.NullMarked;
