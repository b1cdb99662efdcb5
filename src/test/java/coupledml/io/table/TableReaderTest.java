package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.columns.TableProfile;
import coupledml.math.RowVector;
import coupledml.testing.SharedSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final String CLEAN =
      "name,size,note\nZoë,1.5,\"a, b\"\nBob,2,\"two\nlines\"\nÅsa,3,\"say \"\"hi\"\"\"\n";
  private static final List<List<String>> CELLS =
      List.of(
          List.of("Zoë", "1.5", "a, b"),
          List.of("Bob", "2", "two\nlines"),
          List.of("Åsa", "3", "say \"hi\""));

  @TempDir Path folder;

  private Table open(byte[] content) throws IOException {
    return TableReader.open(
        SharedSpark.get(),
        Files.write(folder.resolve("my [1].dat"), content).toString(),
        ReadOptions.DETECT);
  }

  static List<List<String>> cells(Table table) {
    return table
        .rows()
        .map(
            row ->
                new ArrayList<>(
                    Arrays.stream(row.cells()).map(cell -> String.valueOf(cell).strip()).toList()))
        .collect()
        .stream()
        .map(List::copyOf)
        .toList();
  }

  static Stream<byte[]> dialects() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    UnaryOperator<String> separatedBy =
        separator -> CLEAN.replace(",", separator).replace("a" + separator + " b", "a, b");
    Stream<String> texts =
        Stream.of(
            CLEAN,
            "\uFEFF" + CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            CLEAN.strip(),
            separatedBy.apply(";"),
            separatedBy.apply("\t"),
            separatedBy.apply("|"),
            separatedBy.apply(" , "),
            "sep=;\n" + separatedBy.apply(";"),
            "My export\n\n" + CLEAN,
            "My export,,\nMade,2024,\n,,\n" + CLEAN,
            CLEAN.replace("Bob", "  \n,,\nBob") + ",,\n\n",
            CLEAN.replace("note\n", "note,,\n").replace("\"\n", "\",,\n"),
            CLEAN.replace("\"\"hi\"\"", "\\\"hi\\\""));
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(
            packed.toByteArray(),
            CLEAN.getBytes(StandardCharsets.UTF_16),
            CLEAN.getBytes(StandardCharsets.UTF_16LE),
            CLEAN.getBytes(Charset.forName("windows-1252"))));
  }

  @ParameterizedTest
  @MethodSource("dialects")
  void everyDialectGivesTheSameCells(byte[] content) throws IOException {
    Table table = open(content);
    assertThat(table.columns()).containsExactly("name", "size", "note");
    assertThat(cells(table)).isEqualTo(CELLS);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Москва большой город на реке", "Shift_JIS,これは日本語のテキストです"})
  void otherScriptsAreDetectedWithAWarning(String charset, String text) throws IOException {
    Table table =
        open(("city,n\n" + (text + ",1\n").repeat(20)).getBytes(Charset.forName(charset)));
    assertThat(cells(table).get(0).get(0)).isEqualTo(text);
    assertThat(table.warnings()).singleElement().asString().contains("--encoding");
  }

  @Test
  void aFileSplitAmongTasksKeepsItsRecordsAndLineNumbers() throws IOException {
    StringBuilder text = new StringBuilder("id,note\r\n");
    List<String> expected = new ArrayList<>();
    Random random = new Random(1);
    for (int id = 0, line = 2; id < 300; id++) {
      int breaks = random.nextInt(10) == 0 ? 40 : random.nextInt(3);
      text.append(id)
          .append(breaks == 0 ? ",5\" nail" : ",\"" + "7,\"\"x\r\n".repeat(breaks) + "\"")
          .append("\r\n");
      expected.add(id + "@" + line);
      line += 1 + breaks;
    }
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 53);
    Table table =
        TableReader.open(
            spark,
            Files.writeString(folder.resolve("big.csv"), text).toString(),
            ReadOptions.DETECT);
    assertThat(table.rows().getNumPartitions()).isGreaterThan(10);
    assertThat(table.rows().map(row -> row.cells()[0] + "@" + row.line()).collect())
        .isEqualTo(expected);
  }

  @Test
  void partsOfAFolderMayDifferInDialectAndOrder() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("year=2023")).resolve("part-0"), "a,b\n1,2\n");
    Files.writeString(
        Files.createDirectories(folder.resolve("year=2024")).resolve("part-0"), "b;a\n4;3\n");
    Files.writeString(folder.resolve("_SUCCESS"), "done");
    Table table = TableReader.open(SharedSpark.get(), folder.toString(), ReadOptions.DETECT);
    assertThat(table.columns()).containsExactly("a", "b", "year");
    assertThat(cells(table)).containsExactly(List.of("1", "2", "2023"), List.of("3", "4", "2024"));
  }

  @Test
  void pairedAccentsAndALateBackslashAreRead() throws IOException {
    assertThat(open("Alter;Größe\n1;2\n".getBytes(Charset.forName("windows-1252"))).columns())
        .containsExactly("Alter", "Größe");
    assertThat(
            cells(open(("a,b\n" + "1,x\n".repeat(600) + "2,\"5\\\" disk\"\n").getBytes(UTF_8)))
                .get(600))
        .containsExactly("2", "5\" disk");
  }

  @Test
  void jsonInSubfoldersKeepsItsSpellingAndItsVectors() throws IOException {
    Files.writeString(folder.resolve("a.json"), "{\"n\": 1, \"v\": [1, 2], \"tags\": [\"x\"]}\n");
    Files.writeString(
        Files.createDirectories(folder.resolve("more")).resolve("b.json"),
        "{\"n\": 2.5, \"v\": [3, 4], \"tags\": []}\n");
    Table table =
        TableReader.open(
            SharedSpark.get(),
            folder.toString(),
            ReadOptions.DETECT,
            TableReader.Purpose.COPY_AS_TEXT);
    assertThat(
            table
                .rows()
                .map(
                    row ->
                        row.cells()[0]
                            + " "
                            + ((RowVector) row.cells()[1]).size()
                            + " "
                            + row.cells()[2])
                .collect())
        .containsExactly("1 2 [\"x\"]", "2.5 2 []");
  }

  @Test
  void faultsNameTheirLine() {
    Map<String, String> cases =
        Map.of(
            "a,b\n1,2\n3,4\n5\n",
            "Line 4 .* has 1 field ",
            "a,b\n1,\"x\ny\"\n3,4\n5,6,7\n",
            "Line 5 .* has 3 fields",
            "a,b\n1,2\n3,\"4\n5,6\n",
            "Line 3 .* opens a quote",
            "a,b\n1,\"x\n2,\"y\n3,z\n",
            "Line 2 .* opens a quote",
            "a,a\n1,2\n",
            "names 'a' twice",
            "\n \n",
            "is empty",
            "a,b\n1,2\n3," + "x".repeat(1_000_001),
            "Line 3 .* longer than the limit");
    cases.forEach(
        (text, message) ->
            assertThatThrownBy(
                    () ->
                        new TableProfile(
                            open(text.getBytes(UTF_8)), List.of("a"), 0, "The test", null))
                .isInstanceOf(BadInputException.class)
                .hasMessageFindingMatch(message));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/*", "/*/part*"})
  void unfinishedOutputIsSkipped(String glob) throws IOException {
    for (String name :
        List.of("a/part-0", "a/part-1._COPYING_", "_temporary/part-2", "b._COPYING_")) {
      Path file = folder.resolve("_out").resolve(name);
      Files.createDirectories(file.getParent());
      Files.writeString(file, "a,b\n1,2\n");
    }
    assertThat(
            cells(TableReader.open(SharedSpark.get(), folder + "/_out" + glob, ReadOptions.DETECT)))
        .containsExactly(List.of("1", "2"));
  }

  /** Local files under a scheme that only a session's settings name. */
  public static final class SessionFiles extends org.apache.hadoop.fs.RawLocalFileSystem {
    @Override
    public java.net.URI getUri() {
      return java.net.URI.create("session:///");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b\n1,2\n1,2\n", "{\"a\":1,\"b\":2}\n{\"a\":1,\"b\":2}\n"})
  void theSessionsFileSystemSettingsReachTheTasks(String text) throws IOException {
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("fs.session.impl", SessionFiles.class.getName());
    spark.conf().set("fs.session.impl.disable.cache", true);
    spark.conf().set("spark.sql.files.maxPartitionBytes", 8);
    Path file = Files.writeString(folder.resolve("rows"), text);
    assertThat(cells(TableReader.open(spark, "session://" + file, ReadOptions.DETECT)))
        .containsExactly(List.of("1", "2"), List.of("1", "2"));
  }

  @Test
  void oneJobSplitsAllThePartsOfAFolder() throws Exception {
    for (int part = 0; part < 3; part++) {
      Files.writeString(folder.resolve("part-" + part), "a,b\n" + (part + ",x\n").repeat(3 + part));
    }
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 9);
    int before = spark.sparkContext().dagScheduler().numTotalJobs();
    Table table = TableReader.open(spark, folder.toString(), ReadOptions.DETECT);
    assertThat(spark.sparkContext().dagScheduler().numTotalJobs() - before).isEqualTo(1);
    assertThat(String.join("", table.rows().map(row -> (String) row.cells()[0]).collect()))
        .isEqualTo("000111122222");
  }

  @ParameterizedTest
  @ValueSource(ints = {10_001, 30_000, 300_000})
  void aHeaderThatIsTooWideIsBlamedOnItsColumns(int width) {
    String header =
        IntStream.range(0, width).mapToObj(i -> "c" + i).collect(Collectors.joining(","));
    assertThatThrownBy(() -> open((header + "\n" + "1,".repeat(width - 1) + "1\n").getBytes(UTF_8)))
        .hasMessageFindingMatch("columns.* limit .. 10000");
  }
}
