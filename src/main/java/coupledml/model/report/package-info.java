/**
 * How a {@link coupledml.model.Summary} is put together. Internal.
 *
 * <p>The code that computes a group of figures adds them to a {@link
 * coupledml.model.report.SummaryBuilder}. Figures that have no component of their own in the
 * summary are a record with a {@link coupledml.model.report.Section}, which says under which key of
 * {@code report.json} they stand. The report reads them back through the same section.
 */
@NullMarked
package coupledml.model.report;

import org.jspecify.annotations.NullMarked;
