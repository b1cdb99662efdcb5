package coupledml.model.encoding;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run of features that one column fills in one way. A column's blocks are neighbours.
 *
 * @param column empty for a vector from another stage, each of whose features stands for itself
 * @param to the feature after the last
 * @param fill in the first block of a number or a date, the value that replaces a missing cell;
 *     otherwise null
 */
public record Block(String column, Kind kind, int from, int to, @Nullable Double fill)
    implements Serializable {

  public Block(String column, Kind kind, int from, int to) {
    this(column, kind, from, to, null);
  }

  /**
   * What the features hold. Indicators for missing cells are numbers, except among one-hot
   * features.
   */
  public enum Kind {
    NUMBERS,
    ONE_HOT,
    HASHED,
    VECTOR,
    /** One 0/1 feature for each tag, of which a row may set several. */
    TAGS,
    /** The weights of a text's terms, of unit length in a row. */
    TERMS,
    /** One feature, a date's day number. */
    TIME,
    /** What training made of a wide block. */
    COMPONENTS
  }

  /** A column's values, and then its indicators if it has any. */
  static List<Block> of(String column, Kind kind, int values, int indicators) {
    Block first = new Block(column, kind, 0, values);
    return indicators == 0
        ? List.of(first)
        : List.of(first, new Block(column, Kind.NUMBERS, values, values + indicators));
  }
}
