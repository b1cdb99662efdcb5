package coupledml.model.encoding;

import coupledml.math.RowVector;

/**
 * A term that occurs in many rows of a text column.
 *
 * @param share the share of the non-missing texts that contain the term
 * @param step the change in a typical text's features if the term is added to that text
 */
public record Term(String column, String text, double share, RowVector step) {

  /**
   * Returns a copy whose {@code step} has its indices shifted by {@code features}, the number of
   * features that come before this column in the row.
   */
  Term after(int features) {
    return new Term(
        column, text, share, new RowVector(features, new int[0], new double[0]).followedBy(step));
  }
}
