package coupledml.table;

import coupledml.model.encoding.Cells;
import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A cell and where it is, kept as the example in a message. */
record Sighting(String value, String file, long line) implements Serializable {
  private static final Comparator<Sighting> ORDER =
      Comparator.comparing(Sighting::file)
          .thenComparingLong(Sighting::line)
          .thenComparing(Sighting::value);

  static Sighting of(Object cell, TableRow row) {
    return new Sighting(Cells.quote(cell), row.file(), row.line());
  }

  static @Nullable Sighting earlier(@Nullable Sighting a, @Nullable Sighting b) {
    return a == null || (b != null && ORDER.compare(b, a) < 0) ? b : a;
  }

  String describe() {
    return value + " in " + new TableRow(new Object[0], null, file, line, false).place();
  }
}
