package coupledml.table;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.table.RecordParser.Fields;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * A run of whole records in one delimited file, which one task reads.
 *
 * @param sources for each of the table's own columns, its position in this file
 * @param end {@link #WHOLE} to read and unpack the whole file
 */
record TextPart(
    InputFile file,
    String charset,
    Dialect dialect,
    long headerLine,
    int[] sources,
    long start,
    long end,
    long firstLine)
    implements Serializable {
  static final long WHOLE = -1;

  TextPart range(long from, long to, long line) {
    return new TextPart(file, charset, dialect, headerLine, sources, from, to, line);
  }

  Iterator<TableRow> rows(Configuration hadoop) throws IOException {
    InputStream in =
        end == WHOLE
            ? file.open(hadoop)
            : BoundedInputStream.builder()
                .setInputStream(file.openAt(start, hadoop))
                .setMaxCount(end - start)
                .get();
    TaskContext.get()
        .addTaskCompletionListener(
            (TaskCompletionListener) context -> org.apache.hadoop.io.IOUtils.closeStream(in));
    RecordParser parser =
        new RecordParser(in, Charset.forName(charset), dialect, file.name(), firstLine);
    return Stream.generate(() -> next(parser)).takeWhile(Objects::nonNull).iterator();
  }

  private @Nullable TableRow next(RecordParser parser) {
    try {
      boolean skipped = false;
      for (Fields record = parser.next(); record != null; record = parser.next()) {
        if (record.line() > headerLine && !record.isBlank()) {
          return row(record, skipped);
        }
        skipped = record.line() > headerLine;
      }
      return null;
    } catch (java.io.EOFException | java.util.zip.ZipException e) {
      throw new BadInputException(
          file.name() + " is cut short or damaged. Copy or export it again.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private TableRow row(Fields record, boolean afterEmptyRow) {
    int size = record.values().size();
    if (size < sources.length || (size > sources.length && record.filled() > sources.length)) {
      throw new BadInputException(
          "Line "
              + record.line()
              + " of "
              + file.name()
              + " has "
              + size
              + (size == 1 ? " field" : " fields")
              + " where the table has "
              + sources.length
              + " columns: "
              + Cells.quote(String.join(String.valueOf(dialect.separator()), record.values()))
              + ". Mend or remove the row, and quote any value that holds the separator.");
    }
    Object[] cells = new Object[sources.length + file.partitions().size()];
    int next = 0;
    for (int source : sources) {
      cells[next++] = record.values().get(source);
    }
    for (String value : file.partitions().values()) {
      cells[next++] = value;
    }
    return new TableRow(cells, null, file.name(), record.line(), afterEmptyRow);
  }
}
