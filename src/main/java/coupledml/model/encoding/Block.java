package coupledml.model.encoding;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A contiguous range of features of one kind that come from one input column. A column's blocks are
 * adjacent.
 *
 * @param column the input column's name. It is empty for a feature vector that another Pipeline
 *     stage built. Each feature of such a vector counts as a column of its own.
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
   * What a block's features hold. Missing-value indicators belong to a {@code NUMBERS} block,
   * except that the indicator of a one-hot column is part of its {@code ONE_HOT} block.
   */
  public enum Kind {
    NUMBERS,
    ONE_HOT,
    HASHED,
    VECTOR,
    /** One 0/1 feature for each tag, of which a row may set several. */
    TAGS,
    /** The TF-IDF weights of a text's terms. In each row they are scaled to unit length. */
    TERMS,
    /** One feature, a date's day number. */
    TIME,
    /** The principal components of a text's term weights. */
    COMPONENTS
  }

  /**
   * Returns the block of a column's values, followed by a block of its missing-value indicators if
   * it has any.
   */
  static List<Block> of(String column, Kind kind, int values, int indicators) {
    Block first = new Block(column, kind, 0, values);
    return indicators == 0
        ? List.of(first)
        : List.of(first, new Block(column, Kind.NUMBERS, values, values + indicators));
  }
}
