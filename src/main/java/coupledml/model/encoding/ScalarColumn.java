package coupledml.model.encoding;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.model.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column whose cell is a single number or date. Its {@link Spelling}, such as the decimal mark,
 * may differ from one table to the next.
 */
public interface ScalarColumn extends ColumnEncoding {
  Spelling spelling();

  /** Returns an array with one entry, the training mean, which replaces a missing cell. */
  double[] fills();

  /** Returns {0} if the column has a missing-value indicator, and otherwise an empty array. */
  int[] flagged();

  /**
   * Returns the range of the training values. It is null if the model does not record one, and
   * there is then no warning about values far outside the range.
   */
  @Nullable ValueRange range();

  ScalarColumn spelled(Spelling other);

  /** The finite value of a cell that is present. */
  double valueOf(Object cell);

  /** A value as a message shows it. */
  String format(double value);

  @Override
  default int width() {
    return 1 + flagged().length;
  }

  @Override
  default List<String> slotNames() {
    return List.of(name(), name() + " is missing").subList(0, width());
  }

  @Override
  default List<Block> blocks() {
    return Block.of(name(), Block.Kind.NUMBERS, width(), 0);
  }

  @Override
  default boolean write(@Nullable Object cell, RowBuilder row) {
    row.set(0, cell == null ? fills()[0] : valueOf(cell));
    row.set(1, cell == null ? flagged().length : 0);
    return cell != null;
  }

  @Override
  default String export(Graph graph, MissingValues missing) {
    return graph.flaggedInput(name(), fills(), flagged());
  }

  @Override
  default boolean isUnfamiliar(Object cell) {
    return range() != null && isUnfamiliarValue(valueOf(cell));
  }

  default boolean isUnfamiliarValue(double value) {
    ValueRange range = range();
    return range != null && range.isFar(value);
  }

  @Override
  default Finding unfamiliarWarning(String which) {
    ValueRange range = requireNonNull(range());
    return Finding.of(
            "Column %s holds a value far outside those of training (%s to %s)%s. The prediction may"
                + " be far off. Correct the cell%s.",
            Cells.quote(name()),
            format(range.least()),
            format(range.most()),
            which,
            MissingValues.OR_DECLARE)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }

  /**
   * Returns {@code value}, which was parsed from {@code cell}, or throws if it is NaN or infinite.
   * {@code noun} names what the cell should have held, such as "number".
   */
  default double checked(double value, Object cell, String noun) {
    if (Double.isNaN(value)) {
      throw BadInputException.of(
          "Column %s holds %s, which is not a %s. Correct it%s.",
          Cells.quote(name()), Cells.quote(cell), noun, MissingValues.OR_DECLARE);
    }
    return ColumnEncoding.requireFinite(name(), value);
  }
}
