package coupledml.model;

import java.io.Serializable;

/**
 * One function in a {@link Dictionary}. A model stores its atoms as the JSON of their fields, so
 * make yours a record of numbers, strings and arrays, and keep it on the class path when loading.
 */
public interface Atom extends Serializable {

  /**
   * Returns the atom's value on one row of X or of (X, W). The row is standardized unless
   * standardization is turned off.
   */
  double value(double[] row);
}
