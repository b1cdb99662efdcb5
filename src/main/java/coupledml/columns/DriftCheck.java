package coupledml.columns;

import coupledml.Finding;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.UnseenRate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Counts, in one pass, the categories that training never saw and the values far outside its own.
 * The driver gets a count and one example for each column.
 */
final class DriftCheck implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_WARNINGS = 20;

  private final long[] counts;
  private final @Nullable Example[] examples;

  private record Example(Object cell, LocatedCell place) implements Serializable {}

  private DriftCheck(int columns) {
    counts = new long[columns];
    examples = new Example[columns];
  }

  static List<Finding> warnings(TableProfile profile, BoundEncoding bound) {
    DriftCheck found =
        profile
            .table()
            .source()
            .summarise(
                bound.positions(),
                rows -> {
                  DriftCheck part = new DriftCheck(bound.positions().length);
                  rows.forEachRemaining(row -> part.add(row, bound));
                  return part;
                },
                DriftCheck::merge);
    List<Finding> warnings = new ArrayList<>();
    for (int i = 0; i < found.counts.length; i++) {
      Example example = found.examples[i];
      ColumnEncoding column = bound.encoding().columns().get(i);
      if (example != null && !isExpected(column, found.counts[i], profile)) {
        warnings.add(
            column.unfamiliarWarning(
                example.cell(),
                share(found.counts[i], profile.rowCount())
                    + ", such as "
                    + example.place().describe()));
      }
    }
    int more = warnings.size() - MOST_WARNINGS;
    if (more > 1) {
      warnings.subList(MOST_WARNINGS, warnings.size()).clear();
      warnings.add(
          Finding.text(
              more
                  + " more columns hold unseen categories, or values far outside those of"
                  + " training."));
    }
    return warnings;
  }

  /**
   * Returns whether the unfamiliar cells are unseen categories that occur at about the rate
   * expected from training.
   */
  private static boolean isExpected(ColumnEncoding column, long count, TableProfile profile) {
    UnseenRate expected =
        column instanceof CategoryColumn categories ? categories.unseenRate() : null;
    return expected != null && !expected.isExceededBy(count, profile.column(column.name()).present);
  }

  private static String share(long count, long rows) {
    return String.format(
        Locale.ROOT,
        " in %,d of %,d rows (%s%%)",
        count,
        rows,
        Numbers.brief(100.0 * count / rows));
  }

  private void add(TableRow row, BoundEncoding bound) {
    for (int i = 0; i < counts.length; i++) {
      Object cell = bound.cell(row, i);
      if (cell != null
          && bound.encoding().columns().get(i).isUnfamiliar(cell)
          && counts[i]++ == 0) {
        examples[i] = new Example(cell, LocatedCell.of(cell, row));
      }
    }
  }

  private DriftCheck merge(DriftCheck other) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] += other.counts[i];
      Example own = examples[i];
      Example theirs = other.examples[i];
      if (own == null
          || (theirs != null
              && !own.place().equals(LocatedCell.earlier(own.place(), theirs.place())))) {
        examples[i] = theirs;
      }
    }
    return this;
  }
}
