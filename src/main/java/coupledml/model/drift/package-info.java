/**
 * Detects whether new rows are distributed differently from the training rows. Internal. The method
 * is described in docs/drift.md.
 *
 * <p>Training summarises a sample of its rows as a {@link coupledml.model.drift.DriftReference},
 * which the model stores. A {@link coupledml.model.drift.DriftMonitor} puts new rows into the same
 * bins, and compares their {@link coupledml.model.drift.DriftCounts} with the reference.
 */
@NullMarked
package coupledml.model.drift;

import org.jspecify.annotations.NullMarked;
