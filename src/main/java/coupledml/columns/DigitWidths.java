package coupledml.columns;

import java.io.Serializable;

/** Whether a column's numbers are all written with the same count of digits, padded with zeros. */
final class DigitWidths implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int UNKNOWN = 0;
  private static final int VARIED = -1;

  private int width = UNKNOWN;
  private boolean leadingZero;

  /** Takes a cell that holds a number. */
  void add(Object cell) {
    if (width == VARIED) {
      return;
    }
    if (cell instanceof String text && text.chars().allMatch(c -> c >= '0' && c <= '9')) {
      leadingZero |= text.startsWith("0");
      addWidth(text.length());
    } else {
      width = VARIED;
    }
  }

  private void addWidth(int other) {
    width = width == UNKNOWN || width == other ? other : VARIED;
  }

  void merge(DigitWidths other) {
    leadingZero |= other.leadingZero;
    if (other.width != UNKNOWN) {
      addWidth(other.width);
    }
  }

  boolean arePadded() {
    return width > 1 && leadingZero;
  }
}
