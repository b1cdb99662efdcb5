package coupledml.io.table;

import static coupledml.io.table.TableReaderTest.cells;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.cluster.HadoopFolder;
import coupledml.cluster.SparkRow;
import coupledml.io.table.TableReader.Purpose;
import coupledml.math.RowVector;
import coupledml.testing.SharedSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetTableTest {
  private static final long NANOS = 1_709_289_000_000_000_001L;

  @TempDir Path folder;

  private void write(
      String name, String fields, String pandas, int rows, BiConsumer<Group, Integer> fill)
      throws IOException {
    write(name, fields, Map.of("pandas", pandas.replace('\'', '"')), rows, fill);
  }

  private void write(
      String name,
      String fields,
      Map<String, String> footer,
      int rows,
      BiConsumer<Group, Integer> fill)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()))
            .withType(schema)
            .withRowGroupSize(1024L)
            .withExtraMetaData(footer)
            .build()) {
      for (int i = 0; i < rows; i++) {
        Group row = new SimpleGroup(schema);
        fill.accept(row, i);
        writer.write(row);
      }
    }
  }

  private Table open(SparkSession spark, Purpose purpose) {
    return TableReader.open(spark, folder.toString(), ReadOptions.DETECT, purpose);
  }

  @Test
  void whatPandasWritesIsReadAsItWasMeant() throws IOException {
    write(
        "one",
        """
        optional int64 zoned (TIMESTAMP(NANOS,true)); optional int64 local (TIMESTAMP(NANOS,false));
        optional int64 clock (TIME(MICROS,false)); optional int64 wait; optional int32 none;
        optional fixed_len_byte_array(2) half; optional int32 big (INTEGER(32,false)); optional int64 at;
        optional group inner { optional int64 time (TIMESTAMP(NANOS,true)); }
        optional binary wide (DECIMAL(50,2));
        optional group point { optional int32 x; }
        """,
        """
        {'index_columns': ['at', {'kind': 'range'}], 'columns': [
          {'field_name': 'wait', 'pandas_type': 'object', 'numpy_type': 'timedelta64[ms]'},
          {'field_name': 'big', 'pandas_type': 'categorical', 'numpy_type': 'int8'},
          {'field_name': 'none', 'pandas_type': 'empty', 'numpy_type': 'object'},
          {'field_name': 'half', 'pandas_type': 'float16', 'numpy_type': 'float16'}]}
        """,
        1,
        (row, i) ->
            row.append("zoned", NANOS)
                .append("local", -1000L)
                .append("clock", 37_800_000_000L)
                .append("wait", 1500L)
                .append("half", Binary.fromConstantByteArray(new byte[] {0, (byte) 0xC1}))
                .append("big", -1)
                .append("at", 9L)
                .append("wide", Binary.fromConstantByteArray(new byte[] {-125}))
                .addGroup("point")
                .append("x", 3));
    Table table = open(SharedSpark.get(), Purpose.COPY_AS_TEXT);
    assertThat(cells(table))
        .containsExactly(
            List.of(
                "2024-03-01T10:30:00.000000001Z",
                "1969-12-31T23:59:59.999999",
                "10:30:00",
                "1.5",
                "null",
                "-2.5",
                "4294967295",
                "9",
                "-1.25",
                "{\"x\":3}"));
    assertThat(table.schema().fields())
        .filteredOn(field -> field.metadata().contains("coupledml.index"))
        .extracting(StructField::name)
        .containsExactly("at");
    assertThat(table.schema().apply("big").metadata().contains("coupledml.categorical")).isTrue();
    assertThat(open(SharedSpark.get(), Purpose.COPY).warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).asString().contains("'inner'", "left out"),
            warning -> assertThat(warning).asString().contains("'wait'", "seconds"),
            warning -> assertThat(warning).asString().contains("'zoned'", "microsecond"));
  }

  @Test
  void arrowDurationsAreSecondsInEveryUnit() throws IOException {
    for (TimeUnit unit : TimeUnit.values()) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      MessageSerializer.serialize(
          new WriteChannel(Channels.newChannel(bytes)),
          new Schema(
              List.of(
                  Field.nullable("n", new ArrowType.Int(64, true)),
                  Field.nullable("wait", new ArrowType.Duration(unit)))));
      write(
          "part" + unit.getFlatbufID(),
          "optional int64 n; optional int64 wait;",
          Map.of("ARROW:schema", Base64.getEncoder().encodeToString(bytes.toByteArray())),
          1,
          (row, i) -> row.append("n", 7L).append("wait", 1_500_000_000L));
    }
    Table table = open(SharedSpark.get(), Purpose.COPY_AS_TEXT);
    assertThat(cells(table))
        .map(row -> row.get(0) + " " + row.get(1))
        .containsExactly("7 1.5E9", "7 1500000.0", "7 1500.0", "7 1.5");
    assertThat(table.warnings()).singleElement().asString().contains("'wait'", "seconds");
  }

  @Test
  void cellsStayWithTheirRowsAcrossPartsAndRowGroups() throws IOException {
    String shared = "optional int32 id; optional int64 time (TIMESTAMP(NANOS,true));";
    write(
        "a b",
        shared + "optional int64 n;",
        "{}",
        500,
        (row, i) -> row.append("id", i).append("time", (long) i).append("n", (long) i));
    write(
        "c",
        shared + "optional double n;",
        "{}",
        500,
        (row, i) -> row.append("id", 500 + i).append("time", 500L + i).append("n", 500.0 + i));
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 4000);
    List<List<String>> expected =
        IntStream.range(0, 1000)
            .mapToObj(i -> List.of("" + i, Instant.EPOCH.plusNanos(i).toString(), i + ".0"))
            .toList();
    assertThat(
            open(spark, Purpose.SUMMARISE)
                .source()
                .rows(new int[] {2, 0})
                .map(row -> Arrays.toString(row.cells()))
                .collect())
        .containsExactlyInAnyOrderElementsOf(
            expected.stream()
                .map(row -> "[" + row.get(0) + ", null, " + row.get(2) + "]")
                .toList());
    assertThat(cells(open(spark, Purpose.COPY_AS_TEXT))).isEqualTo(expected);
    Table table = open(spark, Purpose.COPY);
    assertThat(
            SparkRow.frame(
                    spark,
                    table.source().rowsToCopy(new int[] {0}).map(TableRow::original),
                    table.schema())
                .selectExpr("id", "unix_micros(time)", "n")
                .collectAsList())
        .isEqualTo(
            IntStream.range(0, 1000).mapToObj(i -> RowFactory.create(i, 0L, (double) i)).toList());
  }

  @Test
  void rowsKeepTheirOrderAlsoWhenTheSessionHasCachedTheFiles() throws IOException {
    // Each part is larger than the one before, and so would be read before it.
    for (int part = 0; part < 5; part++) {
      int first = 40 * part * part;
      write(
          "part" + part,
          "optional int64 id;",
          "{}",
          40 * (2 * part + 1),
          (row, i) -> row.append("id", (long) first + i));
    }
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 3000);
    spark.conf().set("spark.sql.files.openCostInBytes", 0);
    List<List<String>> expected = IntStream.range(0, 1000).mapToObj(i -> List.of("" + i)).toList();
    Table table = open(spark, Purpose.COPY);
    assertThat(table.rows().toDebugString()).doesNotContain("Shuffle");
    assertThat(cells(table)).isEqualTo(expected);

    Dataset<Row> cached =
        spark
            .read()
            .option("mergeSchema", true)
            .option("recursiveFileLookup", true)
            .parquet(folder.toString())
            .cache();
    try {
      assertThat(cached.count()).isEqualTo(1000);
      assertThat(cells(open(spark, Purpose.COPY))).isEqualTo(expected);
    } finally {
      cached.unpersist();
    }
  }

  @ParameterizedTest
  @CsvSource({"parquet, true", "orc, true", "parquet, false"})
  void cellsAndCopiesAreWhatSparksOwnRowsHold(String format, boolean plain) {
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    List<String> columns =
        new ArrayList<>(
            List.of(
                "id",
                "1Y a",
                "2S b",
                "IF(id = 0, NULL, 0.1F) c",
                "id / 7 d",
                "1.50BD e",
                "true f",
                "'é' || id g",
                "date'1969-03-01' h",
                "timestamp'2024-03-01 10:30:00.123456Z' i",
                "7 site"));
    if (!plain) {
      columns.addAll(
          List.of(
              "timestamp_ntz'2024-03-01 10:30:00' j",
              "array('x', NULL) k",
              "map('x', id) l",
              "named_struct('day', date'2024-03-01') m",
              "interval 3 days n"));
    }
    // More rows than one of Spark's batches holds.
    spark
        .range(0, 4100, 1, 1)
        .selectExpr(columns.toArray(String[]::new))
        .write()
        .format(format)
        .partitionBy("site")
        .mode("overwrite")
        .save(folder.toString());
    List<Row> expected = spark.read().format(format).load(folder.toString()).collectAsList();

    Table table = open(spark, Purpose.COPY);
    assertThat(cells(table)).isEqualTo(expected.stream().map(ParquetTableTest::texts).toList());
    assertThat(
            SparkRow.frame(spark, table.rows().map(TableRow::original), table.schema())
                .collectAsList())
        .isEqualTo(expected);
  }

  /** The cells of a row above: Spark's own text, except that nested values are written as JSON. */
  private static List<String> texts(Row row) {
    return Arrays.stream(row.schema().fieldNames())
        .map(
            name ->
                switch (name) {
                  case "k" -> "[\"x\",null]";
                  case "l" -> "{\"x\":" + row.getLong(0) + "}";
                  case "m" -> "{\"day\":\"2024-03-01\"}";
                  default -> "" + row.get(row.fieldIndex(name));
                })
        .toList();
  }

  @Test
  void vectorsAndArraysOfNumbersBecomeVectors() {
    StructType schema =
        new StructType().add("vector", SQLDataTypes.VectorType()).add("array", "array<float>");
    Row row =
        RowFactory.create(
            Vectors.sparse(3, new int[] {1}, new double[] {7}), new Float[] {1.5f, null});
    SharedSpark.get()
        .createDataFrame(List.of(row), schema)
        .write()
        .mode("overwrite")
        .parquet(folder.toString());
    assertThat(
            open(SharedSpark.get(), Purpose.COPY)
                .rows()
                .map(
                    each ->
                        Arrays.deepToString(
                            Arrays.stream(each.cells())
                                .map(cell -> ((RowVector) requireNonNull(cell)).toArray())
                                .toArray()))
                .collect())
        .containsExactly("[[0.0, 7.0, 0.0], [1.5, NaN]]");
  }

  @Test
  void openingAFileDoesNotParseHadoopsSettingsAgain() throws IOException {
    write("one.parquet", "required int32 n;", Map.of(), 1, (row, i) -> row.add("n", i));
    var hadoop = HadoopFolder.configuration(SharedSpark.get());
    var file = new org.apache.hadoop.fs.Path(folder + "/one.parquet");
    List<String> resources = new ArrayList<>();
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(
        new ClassLoader(usual) {
          @Override
          public URL getResource(String name) {
            resources.add(name);
            return super.getResource(name);
          }
        });
    try (ParquetCells cells = new ParquetCells(List.of("n"), hadoop)) {
      assertThat(cells.read(file.toString(), 0)).containsExactly(0L);
    } finally {
      thread.setContextClassLoader(usual);
    }
    assertThat(resources).doesNotContain("core-default.xml");
  }
}
