package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/**
 * The points that explanations compare a row with: means of small clusters of training rows, or in
 * a model of an earlier release some of the rows themselves.
 *
 * @param seed fixes the orders in which {@link Shapley} changes the columns
 */
public record Background(List<RowVector> rows, long seed) implements Serializable {}
