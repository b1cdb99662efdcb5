package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/**
 * The reference points that an explained row is compared with. They are means of small clusters of
 * training rows. In a model of an earlier release they are training rows.
 *
 * @param seed fixes the orders in which {@link Shapley} changes the columns
 * @param exactTrees whether trees are explained exactly, and wide rows against fewer points. It is
 *     false in a model of an earlier release, which so keeps the contributions that it gave.
 */
public record Background(List<RowVector> rows, long seed, boolean exactTrees)
    implements Serializable {
  public Background(List<RowVector> rows, long seed) {
    this(rows, seed, true);
  }
}
