package coupledml.model.predictor;

import coupledml.BadInputException;
import coupledml.math.RowVector;
import coupledml.model.encoding.ColumnEncoding;
import java.io.Serializable;
import java.util.List;

/**
 * A predictor together with what it needs to take any row of X.
 *
 * @param slotNames the name of each entry of X
 * @param fills the training mean of each entry, which replaces a NaN
 * @param fences for the entries that held wild cells or only rounding noise in training
 */
public record Deployment(
    Predictor predictor, List<String> slotNames, double[] fills, List<Fence> fences)
    implements Serializable {

  public double[] predict(RowVector x) {
    return predictor.predict(checked(x));
  }

  /** The row with its missing and wild values filled in; refuses a wrong size and infinities. */
  public RowVector checked(RowVector x) {
    if (x.size() != predictor.inputSize()) {
      throw new BadInputException(
          "The model takes "
              + predictor.inputSize()
              + " features, but a row has "
              + x.size()
              + ". Assemble the same columns as in training, without the privileged ones.");
    }
    if (x.firstNonFinite() < 0) {
      return Fence.apply(fences, x);
    }
    for (int k = 0; k < x.stored(); k++) {
      ColumnEncoding.requireFinite(slotNames.get(x.indexAt(k)), x.values()[k]);
    }
    return Fence.apply(fences, x.filled(fills));
  }
}
