package coupledml.model.encoding;

import coupledml.math.RowVector;

/**
 * A term that many rows of a text share.
 *
 * @param share of the rows that have a text
 * @param step what the term adds to the slots of a typical text
 */
public record Term(String column, String text, double share, RowVector step) {

  /** The same, where so many slots stand before its column's. */
  Term after(int slots) {
    return new Term(
        column, text, share, new RowVector(slots, new int[0], new double[0]).followedBy(step));
  }
}
