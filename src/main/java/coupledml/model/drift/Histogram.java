package coupledml.model.drift;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How the reference rows are distributed over the bins of one value.
 *
 * @param from the feature that holds the value, or the first of a category's one-hot features. For
 *     a prediction it is the index of the class, or 0 for a number.
 * @param to the feature after the last one-hot feature, or else {@code from + 1}
 * @param indicator the feature that is 1 where the value is missing, or -1 if there is none
 * @param countsMissing false if training could not distinguish a missing value from the imputed
 *     value. A missing cell is then counted as the imputed value.
 * @param candidates the number of the column's possible histograms that this one was chosen from,
 *     for the Bonferroni correction
 * @param rows how many reference rows there were
 * @param edges ascending; a value that equals an edge lies in the bin below it
 * @param counts the number of rows in each bin, followed by the number with a missing value and the
 *     number with a rare or unlisted category. A count below {@link #MIN_ROWS} is stored as 0.
 */
public record Histogram(
    String column,
    Kind kind,
    int from,
    int to,
    int indicator,
    boolean countsMissing,
    int candidates,
    int rows,
    double[] edges,
    int[] counts)
    implements Serializable {

  /** The fewest rows that a stored count describes. */
  public static final int MIN_ROWS = 5;

  /** What the value is. */
  public enum Kind {
    /** A feature's own value. */
    NUMBER,
    /** The value of one entry of a vector, or of one field of a struct. */
    ENTRY,
    /** A date or a running number. Later rows are expected to have larger values. */
    ADVANCING,
    /** The position of the one-hot feature that is set. */
    CATEGORY,
    /** The position of the feature that is set, for hashed categories, which have no names. */
    HASHED,
    /** 1 if the row has a certain tag or term, and otherwise 0. */
    PRESENCE
  }

  public Histogram {
    if (counts.length != edges.length + 3 || from < 0 || to < from || rows <= 0) {
      throw new IllegalArgumentException("The histogram of " + column + " is inconsistent.");
    }
  }

  int missingBin() {
    return edges.length + 1;
  }

  int unlistedBin() {
    return edges.length + 2;
  }

  boolean isOrdered() {
    return kind != Kind.CATEGORY && kind != Kind.HASHED;
  }

  int binOf(RowVector x) {
    return binOf(value(kind, from, to, indicator, x));
  }

  int binOf(double value) {
    if (Double.isNaN(value)) {
      return missingBin();
    } else if (!isOrdered() && value < 0) {
      return unlistedBin();
    }
    int found = Arrays.binarySearch(edges, value);
    return found < 0 ? -found - 1 : found;
  }

  /** A row's value: NaN if it is missing, and -1 for a category that sets no feature. */
  static double value(Kind kind, int from, int to, int indicator, RowVector x) {
    if (indicator >= 0 && x.get(indicator) != 0) {
      return Double.NaN;
    }
    return switch (kind) {
      case NUMBER, ENTRY, ADVANCING -> x.get(from);
      case PRESENCE -> x.get(from) == 0 ? 0 : 1;
      case CATEGORY, HASHED -> category(from, to, x);
    };
  }

  private static int category(int from, int to, RowVector x) {
    for (int k = x.storedBefore(from); k < x.stored() && x.indexAt(k) < to; k++) {
      if (x.values()[k] != 0) {
        return x.indexAt(k) - from;
      }
    }
    return -1;
  }
}
