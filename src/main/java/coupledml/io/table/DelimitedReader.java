package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.io.table.RecordParser.Fields;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The rows in one part of a delimited file.
 *
 * @param sources for each of the table's own columns, its position in this file
 */
record DelimitedReader(TextSplit text, long headerLine, int[] sources) implements Serializable {

  Iterator<TableRow> rows(Configuration hadoop) throws IOException {
    TextInput input = text.open(hadoop);
    RecordParser parser = new RecordParser(input, text.dialect());
    return RecordIterator.of(input, () -> next(parser));
  }

  /** Reads every row at once, outside a Spark task. */
  List<TableRow> allRows(Configuration hadoop) throws IOException {
    try (TextInput input = text.open(hadoop)) {
      RecordParser parser = new RecordParser(input, text.dialect());
      List<TableRow> rows = new ArrayList<>();
      RecordIterator.of(() -> next(parser)).forEachRemaining(rows::add);
      return rows;
    }
  }

  @Nullable TableRow next(RecordParser parser) throws IOException {
    boolean skipped = false;
    for (Fields record = parser.next(); record != null; record = parser.next()) {
      if (record.line() > headerLine && !record.isBlank()) {
        return row(record, skipped);
      }
      skipped = record.line() > headerLine;
    }
    return null;
  }

  private TableRow row(Fields record, boolean afterEmptyRow) {
    InputFile file = text.file();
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
              + Cells.quote(
                  String.join(String.valueOf(text.dialect().separator()), record.values()))
              + ". Correct or remove the row, and quote any value that holds the separator.");
    }
    return file.row(sources, record.values()::get, record.line(), afterEmptyRow);
  }
}
