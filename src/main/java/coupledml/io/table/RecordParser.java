package coupledml.io.table;

import coupledml.io.table.Dialect.State;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses delimited text into records, and tracks the line on which each starts.
 *
 * <p>The existing parsers do not meet our needs. Spark's CSV source cannot report the line number
 * of a bad row, and reads a file with quoted line breaks on a single core. univocity, the parser
 * that comes with Spark, counts characters and not bytes, so it cannot tell where a task's part of
 * a file begins. After a quote that is never closed, it also takes the rest of the file as one
 * field without an error. The tests check that this parser reads back what univocity writes.
 */
final class RecordParser {
  /** The most characters in one field. */
  static final int MAX_FIELD = 1_000_000;

  /** One record. {@code quoted} distinguishes an empty quoted field from an empty line. */
  record Fields(List<String> values, long line, boolean quoted) {
    boolean isBlank() {
      return !(quoted && values.size() == 1) && filled() == 0;
    }

    /** The count of fields up to the last one that is not blank. */
    int filled() {
      int count = values.size();
      while (count > 0 && Cells.trim(values.get(count - 1)).isEmpty()) {
        count--;
      }
      return count;
    }
  }

  private final TextInput input;
  private final Dialect dialect;
  private final StringBuilder field = new StringBuilder();
  private int lastWidth;
  private int oddQuotes;
  private boolean tooWide;

  RecordParser(TextInput input, Dialect dialect) {
    this.input = input;
    this.dialect = dialect;
  }

  /**
   * Returns how many fields had text after their closing quote, which suggests that the dialect is
   * wrong.
   */
  int oddQuotes() {
    return oddQuotes;
  }

  /** Whether it stopped at a record with too many fields. */
  boolean tooWide() {
    return tooWide;
  }

  /** The next record, or null at the end. */
  @Nullable Fields next() throws IOException {
    int c = input.read();
    while (c == TextInput.BYTE_ORDER_MARK) {
      c = input.read();
    }
    if (c < 0) {
      return null;
    }
    long start = c == '\n' ? input.line() - 1 : input.line();
    List<String> values = new ArrayList<>(lastWidth);
    boolean quoted = c == '"';
    long length = 0;
    while (true) {
      // A fast path: an unquoted field can be copied whole, without running the state machine.
      String bare =
          c >= 0 && dialect.next(State.START, c) == State.BARE
              ? input.restOfField(dialect.separator())
              : null;
      int end = bare == null ? readField(c, start) : input.read();
      String value = bare == null ? field.toString() : bare;
      values.add(value);
      length += value.length();
      input.requireShort(length, start);
      if (end != dialect.separator()) {
        lastWidth = values.size();
        return new Fields(values, start, quoted);
      }
      if (values.size() > 2 * Table.MAX_COLUMNS) {
        tooWide = true;
        throw input.problem(
            start,
            "has more columns than the limit of "
                + Table.MAX_COLUMNS
                + ". Keep only those you need.");
      }
      c = input.read();
    }
  }

  /** Reads one field from its first character on, and returns the character that ended it. */
  private int readField(int first, long start) throws IOException {
    field.setLength(0);
    State state = State.START;
    int closedAt = -1;
    long firstLine = input.line();
    int c = first;
    for (; c >= 0; c = input.read()) {
      State next = dialect.next(state, c);
      if (next == State.START && (c == dialect.separator() || c == '\n')) {
        break;
      }
      if (state == State.START && next == State.QUOTED) {
        field.setLength(0);
      } else if (next == State.CLOSED) {
        closedAt = field.length();
      } else if (next != State.ESCAPED) {
        field.append((char) c);
      }
      state = next;
      if (field.length() > MAX_FIELD) {
        throw input.problem(
            start,
            "has a field longer than the limit of "
                + MAX_FIELD
                + " characters. Shorten it, or close its quote.");
      }
    }
    boolean trailingText =
        closedAt >= 0 && state == State.BARE && !field.substring(closedAt).isBlank();
    if (state == State.QUOTED
        || state == State.ESCAPED
        || (trailingText && input.line() > firstLine + (c == '\n' ? 1 : 0))) {
      throw input.problem(
          start,
          "opens a quote that it does not close. Close it, and double any quote inside the field.");
    }
    if (trailingText
        && !dialect.backslash()
        && closedAt > 0
        && field.charAt(closedAt - 1) == '\\') {
      throw input.problem(
          start,
          "escapes a quote with a backslash, although the first rows of the file do not. Double the"
              + " quote, or move the row to the top.");
    }
    if (trailingText) {
      oddQuotes++;
      field.insert(closedAt, '"').insert(0, '"');
    } else if (closedAt >= 0) {
      field.setLength(closedAt);
    }
    return c;
  }
}
