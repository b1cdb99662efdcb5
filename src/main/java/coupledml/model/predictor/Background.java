package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/**
 * The rows of X that explanations compare a row with.
 *
 * @param seed fixes the orders in which {@link Shapley} changes the columns
 */
public record Background(List<RowVector> rows, long seed) implements Serializable {}
