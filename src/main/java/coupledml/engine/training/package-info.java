/**
 * Takes any learner from its candidates to a fitted model and its summary. Internal.
 *
 * <p>{@link coupledml.engine.training.Training} validates the candidates, has {@link
 * coupledml.engine.verdict} assess the result, and fits the chosen candidates on all rows. The
 * other classes add what is saved with the model:
 *
 * <ul>
 *   <li>{@code IntervalFit} fits the prediction intervals, as described in docs/uncertainty.md.
 *   <li>{@code TypicalRows} and {@code RowSummaries} make the background for the contributions.
 *   <li>{@code DriftSample} makes the histograms that new rows are compared with.
 *   <li>{@code DependencePlots} and {@code Shapes} make the data of the report's plots.
 *   <li>{@code KeptTeacher} packages the teacher as a model of its own, if the user asked for it.
 * </ul>
 */
@NullMarked
package coupledml.engine.training;

import org.jspecify.annotations.NullMarked;
