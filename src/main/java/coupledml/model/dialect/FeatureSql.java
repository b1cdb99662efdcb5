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
   * @param value an expression that can be an operand, for a cell that is present
   * @param computed whether the expression is more than a reference to the cell
   * @param missing the condition that the cell is missing, and the feature therefore {@code fill}
   */
  record Numeric(String value, boolean computed, String missing, double fill)
      implements FeatureSql {}

  /** 1 where the condition holds, and otherwise 0. */
  record Indicator(String condition) implements FeatureSql {}

  /**
   * A column that sets at most one of its features. All of them share this one description.
   *
   * @param key the cell as a text that is never NULL
   * @param byText for each expression that the key may equal, the feature that it sets, counted
   *     from the column's first. An index past the column's features sets none.
   * @param byNumber the same for keys that are not listed as text, but are one of these numbers
   */
  record OneHot(String key, Map<String, Integer> byText, Map<Double, Integer> byNumber)
      implements FeatureSql {
    /** The keys that every database can cast to a double. */
    public static final Pattern NUMBER =
        Pattern.compile("^[-+]?([0-9]{1,40}([.][0-9]{0,40})?|[.][0-9]{1,40})(e[-+]?[0-9]{1,2})?$");
  }

  /** A number that is read as it stands, and is missing where it is NULL or NaN. */
  static Numeric plain(Dialect dialect, String cell, double fill) {
    return new Numeric(cell, false, dialect.isMissing(cell), fill);
  }

  /** The numbers, and then an indicator for each of the flagged ones being missing. */
  static List<FeatureSql> withIndicators(List<Numeric> numbers, int[] flagged) {
    List<FeatureSql> features = new ArrayList<>(numbers);
    for (int index : flagged) {
      features.add(new Indicator(numbers.get(index).missing()));
    }
    return features;
  }
}
