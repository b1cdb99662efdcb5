package coupledml.model.encoding;

import coupledml.math.RowVector;

/**
 * A term that many rows of a text share.
 *
 * @param share of the rows that have a text
 * @param step what the term adds to the features of a typical text
 */
public record Term(String column, String text, double share, RowVector step) {

  /** The same, where so many features stand before its column's. */
  Term after(int features) {
    return new Term(
        column, text, share, new RowVector(features, new int[0], new double[0]).followedBy(step));
  }
}
