package coupledml.columns;

import coupledml.BadInputException;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.MissingValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Profiles the columns in use in one pass, which also checks that every row has the right number of
 * fields.
 */
public final class TableProfile {
  private static final Set<String> TOTAL_WORDS =
      Set.of("total", "totals", "sum", "grand total", "total:");

  private final Table table;
  private final List<String> names;
  private final Counts counts;

  private static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    final ColumnProfile[] columns;
    final RowSample sample;
    long rows;
    long withoutPrivileged;
    long totals;
    long afterEmptyRows;
    int lastPartition = -1;
    @Nullable TableRow last;

    Counts(int size, int sampleSize) {
      sample = new RowSample(sampleSize);
      columns = Stream.generate(ColumnProfile::new).limit(size).toArray(ColumnProfile[]::new);
    }

    Counts merge(Counts other) {
      for (int i = 0; i < columns.length; i++) {
        columns[i].merge(other.columns[i]);
      }
      sample.merge(other.sample);
      rows += other.rows;
      totals += other.totals;
      afterEmptyRows += other.afterEmptyRows;
      withoutPrivileged += other.withoutPrivileged;
      if (other.last != null && other.lastPartition > lastPartition) {
        last = other.last;
        lastPartition = other.lastPartition;
      }
      return this;
    }
  }

  /**
   * Profiles the named columns, of which the first {@code privileged} are W. If {@code unlabeled}
   * is given, the last column is the label, and that value counts as missing in the label only.
   */
  public TableProfile(
      Table table,
      List<String> names,
      int privileged,
      String wantedBy,
      @Nullable String unlabeled) {
    this(table, names, privileged, wantedBy, unlabeled, false);
  }

  TableProfile(
      Table table,
      List<String> names,
      int privileged,
      String wantedBy,
      @Nullable String unlabeled,
      boolean mayBeEmpty) {
    this(table, names, privileged, wantedBy, unlabeled, mayBeEmpty, 0);
  }

  /** A profile that also keeps a sample of at most {@code sampleSize} rows. */
  TableProfile(
      Table table,
      List<String> names,
      int privileged,
      String wantedBy,
      @Nullable String unlabeled,
      boolean mayBeEmpty,
      int sampleSize) {
    this.table = table;
    this.names = names;
    int[] positions = table.positions(names, wantedBy);
    MissingValues[] missing = new MissingValues[positions.length];
    Arrays.setAll(
        missing, i -> table.options().missing().and(i == positions.length - 1 ? unlabeled : null));
    this.counts =
        table
            .source()
            .summarise(
                positions,
                rows -> count(rows, positions, privileged, missing, sampleSize),
                Counts::merge);
    if (counts.rows == 0 && !mayBeEmpty) {
      throw new BadInputException(
          table.location()
              + (table.isFrame() ? " has" : " has a header but")
              + " no rows. Give a table with data.");
    }
  }

  private static Counts count(
      Iterator<TableRow> rows,
      int[] positions,
      int privileged,
      MissingValues[] missing,
      int sampleSize) {
    Counts counts = new Counts(positions.length, sampleSize);
    while (rows.hasNext()) {
      TableRow row = rows.next();
      boolean hasW = false;
      for (int i = 0; i < positions.length; i++) {
        Object cell = missing[i].present(row.cells()[positions[i]]);
        cell = i < privileged && VectorMeans.isBlank(cell) ? null : cell;
        counts.columns[i].add(cell, row);
        hasW |= i < privileged && cell != null;
      }
      counts.sample.offer(row, positions);
      counts.rows++;
      counts.withoutPrivileged += hasW ? 0 : 1;
      if (row.line() > 0) {
        counts.totals += saysTotal(row) ? 1 : 0;
        counts.afterEmptyRows += row.afterEmptyRow() ? 1 : 0;
        counts.last =
            row.typed() == null
                ? row
                : new TableRow(row.cells(), null, row.file(), row.line(), row.afterEmptyRow());
        counts.lastPartition = TaskContext.getPartitionId();
      }
    }
    return counts;
  }

  private static boolean saysTotal(TableRow row) {
    for (Object cell : row.cells()) {
      String text = Cells.trim(String.valueOf(cell));
      if (!text.isEmpty()) {
        return text.length() <= 11 && TOTAL_WORDS.contains(text.toLowerCase(Locale.ROOT));
      }
    }
    return false;
  }

  /** Returns a message if the last row, and no other, begins like a spreadsheet's row of totals. */
  Optional<String> totalsRow() {
    return Optional.ofNullable(counts.last)
        .filter(last -> counts.totals == 1 && counts.rows > 1 && saysTotal(last))
        .map(last -> "The last row, " + last.place() + ", looks like a row of totals.");
  }

  /** Refuses a row of totals, which would be a huge outlier. */
  void refuseTotalsRow() {
    totalsRow()
        .ifPresent(
            finding -> {
              throw new BadInputException(finding + " Remove it, or move it up if it is data.");
            });
  }

  boolean skippedEmptyRows() {
    return counts.afterEmptyRows > 0;
  }

  Table table() {
    return table;
  }

  boolean has(String name) {
    return names.contains(name);
  }

  ColumnProfile column(String name) {
    return counts.columns[names.indexOf(name)];
  }

  List<ColumnProfile> columns() {
    return List.of(counts.columns);
  }

  /** The cells of the profiled columns in each sampled row. */
  List<@Nullable Object[]> sampledRows() {
    return counts.sample.rows();
  }

  long rowCount() {
    return counts.rows;
  }

  long withoutPrivileged() {
    return counts.withoutPrivileged;
  }
}
