/**
 * Presents the results of training and evaluation as text and HTML. Internal.
 *
 * <p>{@link coupledml.report.TextReport} and {@link coupledml.report.HtmlReport} render a training
 * summary. The page is a list of {@code PageSection}s, each of which reads its own figures from the
 * summary. {@link coupledml.report.EvaluationText} and {@link coupledml.report.EvaluationPage}
 * render an {@link coupledml.report.EvaluationReport}.
 *
 * <p>{@code Page}, {@code HtmlTable} and {@link coupledml.report.Chart} build the markup and escape
 * users' text. The experiments also draw with {@code Chart}.
 */
@NullMarked
package coupledml.report;

import org.jspecify.annotations.NullMarked;
