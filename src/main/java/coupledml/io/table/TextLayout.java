package coupledml.io.table;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.io.table.RecordParser.Fields;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The dialect and header of one delimited file, detected from its first records. */
record TextLayout(Dialect dialect, Header header) {
  static final int HEAD_BYTES = 1 << 20;

  private static final String SEPARATORS = "\t;|,";
  private static final Pattern SEPARATOR_HINT = Pattern.compile("\uFEFF?\"?sep=(.)\"?[\r\n]");

  /**
   * The result of parsing the start of a file with one dialect. {@code reach} is the last line that
   * was reached.
   */
  private record Trial(
      Dialect dialect,
      List<Fields> records,
      int faults,
      long reach,
      boolean tooWide,
      @Nullable BadInputException failure) {

    static Trial of(byte[] head, Charset charset, Dialect dialect, String file) throws IOException {
      TextInput input = new TextInput(new ByteArrayInputStream(head), charset, file, 1);
      RecordParser parser = new RecordParser(input, dialect);
      List<Fields> records = new ArrayList<>();
      try {
        for (Fields next = parser.next(); next != null; next = parser.next()) {
          if (records.size() < Header.SAMPLE_RECORDS && !next.isBlank()) {
            records.add(next);
          }
        }
      } catch (BadInputException e) {
        // The sample may end in the middle of a field, so do not fail yet. A real error will occur
        // again when the rows are read.
        return new Trial(
            dialect, records, parser.oddQuotes() + 1, input.line(), parser.tooWide(), e);
      }
      return new Trial(dialect, records, parser.oddQuotes(), input.line(), false, null);
    }

    /** Returns the most common number of fields. Ties go to the larger number. */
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

    /**
     * Scores the dialect by the share of records that have the usual width. Parse errors and the
     * lack of a header lower the score.
     */
    double fit() {
      int width = width();
      List<Fields> usual =
          records.stream().filter(record -> record.values().size() == width).toList();
      if (width < 2) {
        return 0;
      }
      double headed =
          usual.stream().limit(Header.MAX_PREAMBLE).anyMatch(record -> !Header.hasNumber(record))
              ? 1
              : 0.75;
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
    BadInputException tooWide = null;
    for (int i = 0; i < separators.length(); i++) {
      Trial trial = withBetterEscape(head, charset, separators.charAt(i), file);
      tooWide =
          trial.tooWide() && trial.records().size() <= Header.MAX_PREAMBLE
              ? trial.failure()
              : tooWide;
      // If no separator fits, the file has one column. Choose the semicolon then, because it does
      // not split numbers with decimal commas.
      if (best == null
          || trial.fit() > best.fit()
          || (best.fit() == 0 && separators.charAt(i) == ';')) {
        best = isOneColumnOfDecimals(trial, separators) ? best : trial;
      }
    }
    Trial trial = requireNonNull(best);
    if (tooWide != null && trial.fit() == 0) {
      throw tooWide;
    }
    List<Fields> records = trial.records().stream().skip(hinted ? 1 : 0).toList();
    if (records.isEmpty()) {
      if (trial.failure() != null) {
        throw trial.failure();
      }
      return null;
    }
    return new TextLayout(
        trial.dialect(),
        options.header()
            ? Header.find(records, trial.width())
            : Header.absent(trial.width(), hinted ? 1 : 0));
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
}
