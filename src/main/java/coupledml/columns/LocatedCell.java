package coupledml.columns;

import coupledml.io.table.TableRow;
import coupledml.model.encoding.Cells;
import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A cell and where it is, kept as the example in a message. */
record LocatedCell(String value, String file, long line) implements Serializable {
  private static final Comparator<LocatedCell> ORDER =
      Comparator.comparing(LocatedCell::file)
          .thenComparingLong(LocatedCell::line)
          .thenComparing(LocatedCell::value);

  static LocatedCell of(Object cell, TableRow row) {
    return new LocatedCell(Cells.quote(cell), row.file(), row.line());
  }

  static @Nullable LocatedCell earlier(@Nullable LocatedCell a, @Nullable LocatedCell b) {
    return a == null || (b != null && ORDER.compare(b, a) < 0) ? b : a;
  }

  String describe() {
    return value + " in " + new TableRow(new Object[0], null, file, line, false).place();
  }
}
