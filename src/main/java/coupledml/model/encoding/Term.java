package coupledml.model.encoding;

import coupledml.math.RowVector;

/**
 * A term that occurs in many rows of a text column.
 *
 * @param share the share of the non-missing texts that contain the term
 * @param step what the term adds to the features of a typical text
 */
public record Term(String column, String text, double share, RowVector step) {

  /**
   * Returns the same term for a row in which {@code features} other features come before its
   * column.
   */
  Term after(int features) {
    return new Term(
        column, text, share, new RowVector(features, new int[0], new double[0]).followedBy(step));
  }
}
