package coupledml.columns;

import coupledml.Finding;
import coupledml.io.table.TableRow;
import coupledml.math.RowVector;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.ScalarColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An encoding bound to one table. It knows the positions of its columns in that table, and how the
 * table spells their values.
 */
record BoundEncoding(Encoding encoding, int[] positions) implements Serializable {

  static BoundEncoding of(Encoding encoding, TableProfile profile, List<Finding> warnings) {
    StrayWords strays = new StrayWords();
    for (ColumnEncoding column : encoding.columns()) {
      if (column instanceof ScalarColumn scalar) {
        strays.check(
            column.name(),
            profile.column(column.name()),
            () -> SpellingInference.resolve(profile, scalar, new ArrayList<>()));
      }
    }
    strays.refuse(profile.table().options().missing());
    List<ColumnEncoding> columns =
        encoding.columns().stream()
            .map(
                column ->
                    column instanceof ScalarColumn scalar
                        ? scalar.spelled(SpellingInference.resolve(profile, scalar, warnings))
                        : column)
            .toList();
    return new BoundEncoding(
        new Encoding(columns, profile.table().options().missing()),
        profile.table().positions(encoding.names(), "The model"));
  }

  /** The row's cell for the column at this position of the encoding, or null if it is missing. */
  @Nullable Object cell(TableRow row, int column) {
    return encoding.missing().present(row.cells()[positions[column]]);
  }

  RowVector encode(TableRow row) {
    return encoding.encode(row.pick(positions));
  }

  @Nullable RowVector encodeIfPresent(TableRow row) {
    return encoding.encodeIfPresent(row.pick(positions));
  }
}
