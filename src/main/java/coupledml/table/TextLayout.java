package coupledml.table;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Spelling;
import coupledml.table.RecordParser.Fields;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dialect and header of one delimited file, as its first records show them.
 *
 * @param headerLine the line on which the header starts, or 0 without one; rows come after it
 * @param skipped how many non-empty lines stand above the header
 */
record TextLayout(Dialect dialect, List<String> names, long headerLine, int skipped) {
  static final int HEAD_BYTES = 1 << 20;

  private static final int HEAD_RECORDS = 500;
  private static final int MAX_PREAMBLE = 30;
  private static final String SEPARATORS = "\t;|,";
  private static final Pattern SEPARATOR_HINT = Pattern.compile("\uFEFF?\"?sep=(.)\"?[\r\n]");

  /** What one dialect makes of the head, and the line that it reached. */
  private record Trial(
      Dialect dialect,
      List<Fields> records,
      int faults,
      long reach,
      @Nullable BadInputException failure) {

    static Trial of(byte[] head, Charset charset, Dialect dialect, String file) throws IOException {
      RecordParser parser =
          new RecordParser(new ByteArrayInputStream(head), charset, dialect, file, 1);
      List<Fields> records = new ArrayList<>();
      try {
        for (Fields next = parser.next(); next != null; next = parser.next()) {
          if (records.size() < HEAD_RECORDS && !next.isBlank()) {
            records.add(next);
          }
        }
      } catch (BadInputException e) {
        // The head may end inside a field. A real fault is met again when the rows are read.
        return new Trial(dialect, records, parser.oddQuotes() + 1, parser.line(), e);
      }
      return new Trial(dialect, records, parser.oddQuotes(), parser.line(), null);
    }

    /** The commonest count of fields, preferring more. */
    int width() {
      Map<Integer, Long> counts =
          records.stream()
              .collect(
                  Collectors.groupingBy(record -> record.values().size(), Collectors.counting()));
      return counts.entrySet().stream()
          .max(
              Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
          .map(Map.Entry::getKey)
          .orElse(0);
    }

    /** The share of records that have the usual width, less for faults and for a missing header. */
    double fit() {
      int width = width();
      List<Fields> usual =
          records.stream().filter(record -> record.values().size() == width).toList();
      if (width < 2) {
        return 0;
      }
      double headed =
          usual.stream().limit(MAX_PREAMBLE).anyMatch(record -> !hasNumber(record)) ? 1 : 0.75;
      return headed * usual.size() / (records.size() + faults);
    }
  }

  /** The layout, or null if the file holds only blank lines. */
  static @Nullable TextLayout detect(byte[] head, Charset charset, ReadOptions options, String file)
      throws IOException {
    Matcher hint = SEPARATOR_HINT.matcher(new String(head, 0, Math.min(64, head.length), charset));
    boolean hinted = hint.lookingAt();
    String separators =
        options.separator() != null
            ? options.separator().toString()
            : hinted ? hint.group(1) : SEPARATORS;
    Trial best = null;
    for (int i = 0; i < separators.length(); i++) {
      Trial trial = withBetterEscape(head, charset, separators.charAt(i), file);
      // Where no separator fits there is one column, and the semicolon leaves decimal commas whole.
      if (best == null
          || trial.fit() > best.fit()
          || (best.fit() == 0 && separators.charAt(i) == ';')) {
        best = isOneColumnOfDecimals(trial, separators) ? best : trial;
      }
    }
    Trial trial = requireNonNull(best);
    List<Fields> records = trial.records().stream().skip(hinted ? 1 : 0).toList();
    if (records.isEmpty()) {
      if (trial.failure() != null) {
        throw trial.failure();
      }
      return null;
    }
    if (!options.header()) {
      return new TextLayout(trial.dialect(), names(List.of(), trial.width()), hinted ? 1 : 0, 0);
    }
    int at = headerPosition(records, trial.width());
    Fields header = records.get(at);
    int width =
        records.stream()
            .skip(at)
            .mapToInt(record -> Math.min(record.filled(), header.values().size()))
            .max()
            .orElse(0);
    return new TextLayout(trial.dialect(), names(header.values(), width), header.line(), at);
  }

  private static Trial withBetterEscape(byte[] head, Charset charset, char separator, String file)
      throws IOException {
    Trial doubled = Trial.of(head, charset, new Dialect(separator, false), file);
    if (doubled.faults() == 0) {
      return doubled;
    }
    Trial escaped = Trial.of(head, charset, new Dialect(separator, true), file);
    return escaped.faults() < doubled.faults()
            || (escaped.faults() == doubled.faults() && escaped.reach() > doubled.reach())
        ? escaped
        : doubled;
  }

  private static boolean isOneColumnOfDecimals(Trial trial, String separators) {
    List<Fields> records = trial.records();
    return separators.length() > 1
        && trial.dialect().separator() == ','
        && trial.width() == 2
        && records.get(0).values().size() == 1
        && records.stream()
            .skip(1)
            .allMatch(
                record -> record.values().stream().allMatch(value -> value.matches("-?[\\d.]+")));
  }

  /**
   * Titles and export notes leave most of the table's width empty. A fuller line is skipped too,
   * but only if a complete line of words follows it and stands right above a line with numbers.
   */
  private static int headerPosition(List<Fields> records, int usualSize) {
    int width =
        records.stream().mapToInt(record -> Math.min(record.filled(), usualSize)).max().orElse(0);
    int limit = Math.min(MAX_PREAMBLE, records.size());
    int first = 0;
    while (first < limit - 1 && 2 * countNames(records.get(first)) <= width) {
      first++;
    }
    for (int at = first; at < limit - 1; at++) {
      if (countNames(records.get(at)) >= width) {
        return !hasNumber(records.get(at)) && hasNumber(records.get(at + 1)) ? at : first;
      }
    }
    return first;
  }

  /** The fields that hold something; an unnamed index column in front of a name counts too. */
  private static long countNames(Fields record) {
    long count =
        record.values().stream().skip(1).filter(value -> !Cells.trim(value).isEmpty()).count();
    return count + (record.filled() > 0 ? 1 : 0);
  }

  private static boolean hasNumber(Fields record) {
    return record.values().stream()
        .map(Cells::trim)
        .anyMatch(value -> Double.isFinite(Spelling.PLAIN.number(value)));
  }

  private static List<String> names(List<String> header, int width) {
    return IntStream.range(0, width)
        .mapToObj(
            i -> {
              String name = i < header.size() ? Cells.trim(header.get(i)) : "";
              return name.isEmpty() ? "_c" + i : name;
            })
        .toList();
  }
}
