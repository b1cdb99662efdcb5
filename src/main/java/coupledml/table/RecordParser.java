package coupledml.table;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.table.Dialect.State;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads records from delimited text and knows the line on which each starts. Spark's CSV source
 * cannot name a bad row's line, and reads quoted line breaks on one core.
 */
final class RecordParser {
  /** The most characters in one field. */
  static final int MAX_FIELD = 1_000_000;

  // A non-character stands in for bytes that cannot be decoded, so that their line is known.
  private static final char UNDECODABLE = '\uFFFF';
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  /** One record; {@code quoted} tells an empty quoted field from an empty line. */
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

  private final Reader reader;
  private final Charset charset;
  private final Dialect dialect;
  private final String file;
  private final char[] buffer = new char[1 << 15];
  private final StringBuilder field = new StringBuilder();
  private int position;
  private int limit;
  private long line;
  private int previous;
  private int oddQuotes;

  RecordParser(InputStream in, Charset charset, Dialect dialect, String file, long firstLine) {
    CharsetDecoder decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODABLE));
    this.reader = new InputStreamReader(in, decoder);
    this.charset = charset;
    this.dialect = dialect;
    this.file = file;
    this.line = firstLine;
  }

  /** How many fields went on after their closing quote: a sign of the wrong dialect. */
  int oddQuotes() {
    return oddQuotes;
  }

  long line() {
    return line;
  }

  /** The next record, or null at the end. */
  @Nullable Fields next() throws IOException {
    int c = read();
    while (c == BYTE_ORDER_MARK) {
      c = read();
    }
    if (c < 0) {
      return null;
    }
    long start = c == '\n' ? line - 1 : line;
    List<String> values = new ArrayList<>();
    boolean quoted = c == '"';
    while (true) {
      int end = readField(c, start);
      values.add(field.toString());
      if (end != dialect.separator()) {
        return new Fields(values, start, quoted);
      }
      if (values.size() > 2 * Table.MAX_COLUMNS) {
        throw problem(
            start,
            "has more columns than the limit of "
                + Table.MAX_COLUMNS
                + ". Keep only those you need.");
      }
      c = read();
    }
  }

  /** Reads one field from its first character on, and returns the character that ended it. */
  private int readField(int first, long start) throws IOException {
    field.setLength(0);
    State state = State.START;
    int closedAt = -1;
    long firstLine = line;
    int c = first;
    for (; c >= 0; c = read()) {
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
        throw problem(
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
        || (trailingText && line > firstLine + (c == '\n' ? 1 : 0))) {
      throw problem(
          start,
          "opens a quote that it does not close. Close it, and double any quote inside the field.");
    }
    if (trailingText
        && !dialect.backslash()
        && closedAt > 0
        && field.charAt(closedAt - 1) == '\\') {
      throw problem(
          start,
          "escapes a quote with a backslash, which the start of the file does not. Double the"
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

  /** The next character, with each kind of line end as one '\n', or -1. */
  private int read() throws IOException {
    if (position == limit) {
      limit = Math.max(0, reader.read(buffer));
      position = 0;
      if (limit == 0) {
        return -1;
      }
    }
    char c = buffer[position++];
    boolean endsCrLf = c == '\n' && previous == '\r';
    previous = c;
    if (endsCrLf) {
      return read();
    }
    if (c == UNDECODABLE) {
      throw problem(
          line,
          "is not valid "
              + charset.name()
              + " text. Give the file's encoding with --encoding, or save it as UTF-8.");
    }
    if (c == '\n' || c == '\r') {
      line++;
      return '\n';
    }
    return c;
  }

  private BadInputException problem(long at, String what) {
    return new BadInputException("Line " + at + " of " + file + " " + what);
  }
}
