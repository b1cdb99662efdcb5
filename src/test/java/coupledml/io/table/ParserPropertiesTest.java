package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import coupledml.BadInputException;
import coupledml.io.table.RecordParser.Fields;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Our parser and splitter against univocity's writer, and on damaged bytes. No Spark runs. */
class ParserPropertiesTest {
  private static final Configuration HADOOP = new Configuration();

  record Written(
      List<List<String>> rows, Dialect dialect, String lineEnd, boolean quoteAll, boolean marked) {
    /** With {@code marked}, each row starts with a byte-order mark, as in files joined by cat. */
    byte[] bytes() {
      CsvWriterSettings settings = new CsvWriterSettings();
      settings.getFormat().setDelimiter(dialect.separator());
      settings.getFormat().setLineSeparator(lineEnd);
      settings.getFormat().setQuoteEscape(dialect.backslash() ? '\\' : '"');
      settings.getFormat().setCharToEscapeQuoteEscaping(dialect.backslash() ? '\\' : '\0');
      settings.setQuoteAllFields(quoteAll);
      settings.setQuoteEscapingEnabled(true);
      settings.setNormalizeLineEndingsWithinQuotes(false);
      settings.setQuotationTriggers('\n', '\r', '\\');
      settings.setSkipEmptyLines(false);
      settings.trimValues(false);
      StringBuilder text = new StringBuilder();
      for (List<String> row : rows) {
        StringWriter line = new StringWriter();
        CsvWriter writer = new CsvWriter(line, settings);
        writer.writeRow(row);
        writer.close();
        text.append(marked ? "\uFEFF" : "").append(line);
      }
      return text.toString().getBytes(UTF_8);
    }
  }

  @Provide
  Arbitrary<Written> tables() {
    Arbitrary<String> cell =
        Arbitraries.strings().withChars("a1é語 ,;|\t\"\"\\\n\n\r").ofMaxLength(6);
    return Combinators.combine(
            Arbitraries.integers()
                .between(2, 4)
                .flatMap(width -> cell.list().ofSize(width).list().ofMinSize(1).ofMaxSize(8)),
            Combinators.combine(Arbitraries.of(',', ';', '\t', '|'), Arbitraries.of(false, true))
                .as(Dialect::new),
            Arbitraries.of("\n", "\r\n", "\r"),
            Arbitraries.of(false, true),
            Arbitraries.of(false, true))
        .as(Written::new);
  }

  /** The records of a file that is split into blocks of this size. */
  private static List<Fields> read(byte[] bytes, Dialect dialect, int blockBytes)
      throws IOException {
    Path file = Files.write(Files.createTempFile("parser", ".csv"), bytes);
    try {
      TextSplit whole =
          TextSplit.whole(
              new InputFile(file.toString(), "file", bytes.length, Map.of()), UTF_8, dialect);
      List<Splitter.Block> blocks = new ArrayList<>();
      for (long from = 0; from < bytes.length; from += blockBytes) {
        blocks.add(Splitter.scan(whole, from, from + blockBytes, HADOOP));
      }
      List<Fields> records = new ArrayList<>();
      for (TextSplit part : Splitter.chain(whole, blocks)) {
        try (TextInput input = part.open(HADOOP)) {
          RecordParser parser = new RecordParser(input, dialect);
          for (Fields record = parser.next(); record != null; record = parser.next()) {
            records.add(record);
          }
        }
      }
      return records;
    } finally {
      Files.delete(file);
    }
  }

  @Property(tries = 300, seed = "11")
  void aWrittenTableReadsBackHoweverItIsSplit(
      @ForAll("tables") Written table, @ForAll @IntRange(min = 1, max = 40) int blockBytes)
      throws IOException {
    byte[] bytes = table.bytes();
    List<Fields> records = read(bytes, table.dialect(), blockBytes);
    assertThat(records.stream().map(Fields::values))
        .isEqualTo(
            table.rows().stream()
                .map(row -> row.stream().map(cell -> cell.replaceAll("\r\n?", "\n")).toList())
                .toList());
    assertThat(records).isEqualTo(read(bytes, table.dialect(), bytes.length));
  }

  @Property(tries = 300, seed = "12")
  void damagedBytesGiveTheSameRowsOrComplaintHoweverTheyAreSplit(
      @ForAll("tables") Written table,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int blockBytes) {
    Random random = new Random(seed);
    byte[] sound = table.bytes();
    byte[] bytes =
        Arrays.copyOf(
            sound, random.nextBoolean() ? sound.length : 1 + random.nextInt(sound.length));
    for (int i = random.nextInt(4); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (random.nextInt(4) == 0
                  ? random.nextInt()
                  : "\"\\\n\r, \0".charAt(random.nextInt(7)));
    }
    Assertions.assertTimeoutPreemptively(
        java.time.Duration.ofMinutes(1),
        () -> {
          assertThat(outcome(() -> read(bytes, table.dialect(), blockBytes)))
              .isEqualTo(outcome(() -> read(bytes, table.dialect(), bytes.length)));
          outcome(
              () -> {
                Charset found =
                    Charsets.detect(new ByteArrayInputStream(bytes), bytes.length, "file");
                return TextLayout.detect(
                    bytes, found == null ? UTF_8 : found, ReadOptions.DETECT, "file");
              });
        });
  }

  /** The result, or the complaint. Any other failure fails the test. */
  private static Object outcome(RecordIterator.Source<Object> work) throws IOException {
    try {
      return work.next();
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  @Test
  void fieldsThatStraddleTheBufferAreWhole() throws IOException {
    List<List<String>> rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> List.of("" + i, "x\"".repeat(i % 4), "é" + i))
            .toList();
    String text =
        rows.stream().map(row -> String.join(",", row)).collect(Collectors.joining("\r\n"));
    byte[] bytes = text.getBytes(UTF_8);
    List<Fields> records = read(bytes, new Dialect(',', false), bytes.length);
    assertThat(records.stream().map(Fields::values)).isEqualTo(rows);
    assertThat(records.get(19_999).line()).isEqualTo(20_000);
  }
}
