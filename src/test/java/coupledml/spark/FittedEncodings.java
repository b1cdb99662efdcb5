package coupledml.spark;

import coupledml.model.encoding.Encoding;

/**
 * Shows tests in other packages what a fitted {@link ColumnEncoder} keeps out of the public API.
 */
public final class FittedEncodings {
  private FittedEncodings() {}

  public static Encoding of(ColumnEncoderModel encoder) {
    return encoder.encoding().features();
  }
}
