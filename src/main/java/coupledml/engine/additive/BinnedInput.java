package coupledml.engine.additive;

import coupledml.math.RowVector;
import coupledml.model.predictor.PairTable;
import java.util.List;

/**
 * An input that may become one axis of a pair's table, with the bin of each training row.
 *
 * @param term the input's main effect
 */
record BinnedInput(TermFit term, PairTable.Side side, Direction direction, byte[] bins) {
  static BinnedInput of(
      TermFit term, PairTable.Side side, Direction direction, List<RowVector> rows) {
    byte[] bins = new byte[rows.size()];
    for (int i = 0; i < bins.length; i++) {
      bins[i] = (byte) side.bin(rows.get(i));
    }
    return new BinnedInput(term, side, direction, bins);
  }
}
