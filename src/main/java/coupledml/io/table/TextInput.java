package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Option;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The characters of a text file, and the line that they have reached. */
final class TextInput implements Closeable {
  /** The most characters in one row. */
  static final int MAX_ROW = 20_000_000;

  // Bytes that cannot be decoded become this Unicode non-character, so that the error can name
  // their line.
  private static final char UNDECODABLE = '\uFFFF';
  static final char BYTE_ORDER_MARK = '\uFEFF';

  private final Reader reader;
  private final Charset charset;
  private final String file;
  private final char[] buffer = new char[1 << 15];
  private int position;
  private int limit;
  private long line;
  private int previous;

  TextInput(InputStream in, Charset charset, String file, long firstLine) {
    CharsetDecoder decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODABLE));
    this.reader = new InputStreamReader(in, decoder);
    this.charset = charset;
    this.file = file;
    this.line = firstLine;
  }

  long line() {
    return line;
  }

  /** The next character, with each kind of line end as one '\n', or -1. */
  int read() throws IOException {
    if (position == limit) {
      limit = fill();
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
      throw BadInputException.of(
          "Line %d of %s is not valid %s text. Give the file's encoding with %s, or save it as"
              + " UTF-8.",
          line, file, charset.name(), Option.ENCODING);
    }
    if (c == '\n' || c == '\r') {
      line++;
      return '\n';
    }
    return c;
  }

  /**
   * Returns the character that was just read and those after it, up to the next separator or line
   * end. It returns null and consumes nothing if that end is not in the buffer, or if an
   * undecodable byte comes first.
   */
  @Nullable String restOfField(char separator) {
    for (int end = position; end < limit && buffer[end] != UNDECODABLE; end++) {
      char c = buffer[end];
      if (c == separator || c == '\n' || c == '\r') {
        String text = new String(buffer, position - 1, end - position + 1);
        position = end;
        return text;
      }
    }
    return null;
  }

  void requireShort(long rowLength, long at) {
    if (rowLength > MAX_ROW) {
      throw problem(
          at,
          "starts a row longer than the limit of "
              + MAX_ROW
              + " characters. Shorten it, or put each row on a line of its own.");
    }
  }

  BadInputException problem(long at, String what) {
    return new BadInputException("Line " + at + " of " + file + " " + what);
  }

  private int fill() throws IOException {
    try {
      return Math.max(0, reader.read(buffer));
    } catch (EOFException | ZipException e) {
      throw TableReader.damaged(file, e);
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
