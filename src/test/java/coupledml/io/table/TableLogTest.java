package coupledml.io.table;

import static coupledml.io.table.TableReaderTest.cells;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.io.table.TableReader.Purpose;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A folder whose log says which files count is never read as a plain folder of parts. */
class TableLogTest {
  @TempDir Path folder;

  private Table open(String location) {
    return TableReader.open(
        SharedSpark.get(), folder + "/" + location, ReadOptions.DETECT, Purpose.COPY_AS_TEXT);
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @ParameterizedTest
  @CsvSource({
    "Delta,_delta_log/00000000000000000000.json,io.delta:delta-spark",
    "Iceberg,metadata/v1.metadata.json,org.apache.iceberg:iceberg-spark-runtime"
  })
  void withoutItsSourceATableIsRefusedByName(String title, String log, String library)
      throws IOException {
    write("t/" + log, "{}");
    write("t/data/part.parquet", "PAR1\0");
    for (String location : List.of("t", "t/", "t*")) {
      assertThatThrownBy(() -> open(location))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(title + " table", "--packages " + library);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Delta,_delta_log/00000000000000000000.json",
    "Iceberg,metadata/00001-a.metadata.json",
    "Hudi,.hoodie/hoodie.properties"
  })
  void aPartOfATableOrAFolderAroundItIsRefused(String title, String log) throws IOException {
    write("lake/t/" + log, "{}");
    Path part = write("lake/t/data/k=1/part.parquet", "PAR1\0");
    Files.createSymbolicLink(folder.resolve("link"), part.getParent());
    for (String location :
        List.of(
            "lake",
            "lake/t/*",
            "lake/t/data/k=1",
            "lake/t/data/*/*.parquet",
            "lake/t/data/k=1/part.parquet",
            "link")) {
      assertThatThrownBy(() -> open(location), location)
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("the " + title + " table", "lake/t,", "table's own folder");
    }
    write("lake/t/export.csv", "a\n1\n");
    assertThat(cells(open("lake/t/export.csv"))).containsExactly(List.of("1"));
  }

  @Test
  void aFolderNamedMetadataIsNoLog() throws IOException {
    write("t/metadata/part.csv", "a\n1\n");
    assertThat(cells(open("t"))).containsExactly(List.of("1"));
  }

  @Test
  void theSourceSaysWhichRowsCount() throws IOException {
    write("t/.hoodie/hoodie.properties", "");
    write("t/stale.parquet", "PAR1\0");
    assertThatThrownBy(() -> open("t")).hasMessageContainingAll("Cannot read", "Hudi table");
    SharedSpark.get()
        .sql("SELECT 'a' _hoodie_record_key, 7 id, array('x') tags")
        .write()
        .parquet(folder + "/t/current");
    Table table = open("t");
    assertThat(table.columns()).containsExactly("id", "tags");
    assertThat(cells(table)).containsExactly(List.of("7", "[\"x\"]"));
    assertThat(table.warnings()).singleElement().asString().contains("_hoodie_");
  }

  @ParameterizedTest
  @CsvSource({"parquet,sink", "parquet,sink[1]", "orc,si{n}k", "csv,sink*?", "json,sink[1]"})
  void ofAStreamOnlyCommittedFilesCount(String format, String name) throws Exception {
    String sink = "around/" + name;
    write("in/rows.csv", "1,a\n2,b\n");
    SharedSpark.get()
        .readStream()
        .schema("id INT, k STRING")
        .csv(folder + "/in")
        .writeStream()
        .format(format)
        .partitionBy("k")
        .option("header", true)
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(folder + "/first")
        .awaitTermination();
    // The log holds absolute paths, which must not matter once the folder has moved.
    Files.createDirectory(folder.resolve("around"));
    Files.move(folder.resolve("first"), folder.resolve(sink));
    Path part;
    try (Stream<Path> files = Files.list(folder.resolve(sink + "/k=a"))) {
      part = files.filter(file -> !file.toString().endsWith(".crc")).findFirst().orElseThrow();
    }
    Files.copy(part, part.resolveSibling("part-retried"));

    Table whole = open(sink);
    assertThat(cells(whole)).containsExactly(List.of("1", "a"), List.of("2", "b"));
    assertThat(whole.warnings()).singleElement().asString().contains("part-retried", "left out");
    assertThat(cells(open("around"))).isEqualTo(cells(whole));
    assertThat(cells(open(sink + "/k=a"))).containsExactly(List.of("1"));
    assertThat(cells(open("around/*/*/part*"))).containsExactly(List.of("1"), List.of("2"));
    assertThatThrownBy(() -> open(sink + "/k=a/part-retried"))
        .hasMessageContaining("no file that the stream");
    Files.delete(part);
    assertThat(open(sink).warnings().toString()).contains("1 of the files", "missing");
  }

  @Test
  void aStreamsLogIsReadFromItsLastCompactionAndMustBeWhole() throws Exception {
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.streaming.fileSink.log.compactInterval", 2);
    for (int id = 1; id <= 3; id++) {
      write("in/" + id + ".csv", id + "\n");
    }
    spark
        .readStream()
        .schema("id INT")
        .option("maxFilesPerTrigger", 1)
        .csv(folder + "/in")
        .writeStream()
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(folder + "/sink")
        .awaitTermination();
    Path log = folder.resolve("sink/_spark_metadata");
    Files.delete(log.resolve("0"));
    assertThat(cells(open("sink")))
        .containsExactlyInAnyOrder(List.of("1"), List.of("2"), List.of("3"));
    Files.delete(log.resolve("1.compact"));
    assertThatThrownBy(() -> open("sink"))
        .hasMessageContaining("_spark_metadata/1 is missing or damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "csv", "json"})
  void aFolderWhoseNameLooksLikeAGlobIsThatFolder(String format) throws IOException {
    for (String name : List.of("t[1]", "t1")) {
      SharedSpark.get()
          .sql("SELECT '" + name + "' AS name, 1 AS id, 'a' AS k")
          .write()
          .format(format)
          .partitionBy("k")
          .option("header", true)
          .save(folder + "/" + name);
    }
    assertThat(cells(open("t[1]"))).containsExactly(List.of("t[1]", "1", "a"));
  }
}
