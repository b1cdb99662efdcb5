package coupledml.model.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** How SQL reads one feature from the user's column. */
public sealed interface FeatureSql {

  /**
   * A number.
   *
   * @param value an expression for a cell that is not missing. It is safe to use as an operand.
   * @param computed whether the expression is more than a reference to the cell
   * @param missing the condition that the cell is missing, in which case the feature is {@code
   *     fill}
   */
  record Numeric(String value, boolean computed, String missing, double fill)
      implements FeatureSql {}

  /** 1 where the condition holds, and otherwise 0. */
  record Indicator(String condition) implements FeatureSql {}

  /**
   * A one-hot encoded column, which sets at most one of its features. All of its features share one
   * instance.
   *
   * @param key an expression for the cell as text, which is never NULL
   * @param byText maps each SQL text that the key may equal to the feature that it sets, counted
   *     from the column's first feature. An index past the column's last feature sets none.
   * @param byNumber the same mapping for keys that match no text but equal one of these numbers
   */
  record OneHot(String key, Map<String, Integer> byText, Map<Double, Integer> byNumber)
      implements FeatureSql {
    /** Matches the texts that every database can cast to a double. */
    public static final Pattern NUMBER =
        Pattern.compile("^[-+]?([0-9]{1,40}([.][0-9]{0,40})?|[.][0-9]{1,40})(e[-+]?[0-9]{1,2})?$");
  }

  /** A number that is read as it stands, and is missing where it is NULL or NaN. */
  static Numeric plain(Dialect dialect, String cell, double fill) {
    return new Numeric(cell, false, dialect.isMissing(cell), fill);
  }

  /**
   * Returns the numbers, followed by a missing-value indicator for each index in {@code flagged}.
   */
  static List<FeatureSql> withIndicators(List<Numeric> numbers, int[] flagged) {
    List<FeatureSql> features = new ArrayList<>(numbers);
    for (int index : flagged) {
      features.add(new Indicator(numbers.get(index).missing()));
    }
    return features;
  }
}
