package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/**
 * The reference points that an explained row is compared with. They are means of small clusters of
 * training rows. In a model of an earlier release they are training rows.
 *
 * @param seed fixes the orders in which {@link Shapley} changes the columns
 */
public record Background(List<RowVector> rows, long seed) implements Serializable {}
