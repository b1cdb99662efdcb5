package coupledml.io.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits JSON Lines, or a single JSON array, into the text of each object. Spark's JSON source is
 * not used for this, because it cannot report the number of a bad line or limit a line's length,
 * and supports few encodings.
 */
final class JsonRecords {
  /** As lenient as Spark's reader, which parses the objects next. */
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private static final int QUOTED_LENGTH = 80;

  /** One object, and the line on which it starts. */
  record Entry(String text, InputFile file, long line) {

    /** Each key with its value as written: a string without its quotes, and null as null. */
    Map<String, @Nullable String> fields() throws IOException {
      Map<String, @Nullable String> fields = new LinkedHashMap<>();
      try (JsonParser json = JSON.createParser(text.toCharArray())) {
        json.nextToken();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
          String key = json.getText();
          JsonToken value = json.nextToken();
          if (value.isStructStart()) {
            int from = (int) json.currentTokenLocation().getCharOffset();
            int to = (int) json.skipChildren().currentTokenLocation().getCharOffset();
            fields.put(key, text.substring(from, to + 1));
          } else {
            fields.put(key, value == JsonToken.VALUE_NULL ? null : json.getText());
          }
        }
      } catch (JsonProcessingException e) {
        throw new BadInputException(
            "Line "
                + line
                + " of "
                + file.name()
                + " is not valid JSON: "
                + e.getOriginalMessage()
                    .replaceAll("(?s)(: was expecting|: enable| \\(for |\n).*", "")
                + ". Correct or remove it.",
            e);
      }
      return fields;
    }
  }

  private final TextInput input;
  private final InputFile file;
  private final boolean byLines;
  private long arrayLine;

  /** Creates a reader. With {@code byLines}, each object must be on a single line. */
  JsonRecords(TextInput input, InputFile file, boolean byLines) {
    this.input = input;
    this.file = file;
    this.byLines = byLines;
  }

  /** The numbers in the text of an array, with NaN for null. */
  static double[] numbers(String array) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    try (JsonParser json = JSON.createParser(array)) {
      json.nextToken();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        numbers.add(json.getValueAsDouble(Double.NaN));
      }
    }
    return numbers.build().toArray();
  }

  /**
   * Returns whether the object that was just read is on one line and not in an array, which
   * suggests JSON Lines.
   */
  boolean isOnItsOwnLine(Entry last) {
    return arrayLine == 0 && last.line() == input.line();
  }

  /** The next object, or null at the end. */
  @Nullable Entry next() throws IOException {
    for (int c = input.read(); c >= 0; c = input.read()) {
      if (c == '{') {
        return object();
      } else if (c == '[' && arrayLine == 0 && !byLines) {
        arrayLine = input.line();
      } else if (c == ']' && arrayLine > 0) {
        arrayLine = 0;
      } else if (c != ',' && !Cells.trim(Character.toString(c)).isEmpty()) {
        throw stray(c);
      }
    }
    if (arrayLine > 0) {
      throw input.problem(
          arrayLine, "opens an array that is never closed. Copy or export the file again.");
    }
    return null;
  }

  private Entry object() throws IOException {
    long line = input.line();
    StringBuilder text = new StringBuilder("{");
    int quote = 0;
    boolean escaped = false;
    for (int depth = 1; depth > 0; ) {
      int c = input.read();
      if (c < 0 || (c == '\n' && (byLines || quote != 0))) {
        throw input.problem(
            line,
            "starts a JSON object that is not complete: "
                + Cells.quote(text)
                + ". Correct or remove it.");
      }
      text.append((char) c);
      input.requireShort(text.length(), line);
      if (quote != 0) {
        quote = c == quote && !escaped ? 0 : quote;
        escaped = c == '\\' && !escaped;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else {
        depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      }
    }
    return new Entry(text.toString(), file, line);
  }

  private BadInputException stray(int first) throws IOException {
    long line = input.line();
    StringBuilder text = new StringBuilder();
    for (int c = first; c >= 0 && c != '\n' && text.length() < QUOTED_LENGTH; c = input.read()) {
      text.append((char) c);
    }
    return input.problem(
        line,
        "has "
            + Cells.quote(text)
            + " where a JSON object should be. Remove it, and keep one object on each line.");
  }
}
