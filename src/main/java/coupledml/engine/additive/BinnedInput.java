package coupledml.engine.additive;

import coupledml.math.RowVector;
import coupledml.model.predictor.PairTable;
import java.util.List;

/**
 * One side that a pair could have, with the bin of each training row.
 *
 * @param term the term that this input has alone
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
