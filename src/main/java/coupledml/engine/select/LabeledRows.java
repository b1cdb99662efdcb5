package coupledml.engine.select;

import java.util.Locale;

/**
 * What the user knows about how rows came to be labeled. It decides what a difference between the
 * labeled and the unlabeled rows means, which the data alone cannot tell.
 */
public enum LabeledRows {
  /** The user did not say. A difference is taken for selection, and the report says so. */
  UNKNOWN,
  /** Every row had the same chance of a label, so a difference is a fault of measurement. */
  RANDOM,
  /** X and W decided which rows got a label, so a difference is expected. */
  SELECTED;

  /** Parses a value of the param {@code labeledRows}. */
  public static LabeledRows of(String key) {
    return valueOf(key.toUpperCase(Locale.ROOT));
  }
}
