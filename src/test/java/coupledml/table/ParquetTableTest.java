package coupledml.table;

import static coupledml.table.TableReaderTest.cells;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.table.TableReader.Purpose;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetTableTest {
  private static final long NANOS = 1_709_289_000_000_000_001L;

  @TempDir Path folder;

  private void write(
      String name, String fields, String pandas, int rows, BiConsumer<Group, Integer> fill)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()))
            .withType(schema)
            .withRowGroupSize(1024L)
            .withExtraMetaData(Map.of("pandas", pandas.replace('\'', '"')))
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
            warning -> assertThat(warning).contains("'inner'", "left out"),
            warning -> assertThat(warning).contains("'wait'", "seconds"),
            warning -> assertThat(warning).contains("'zoned'", "microsecond"));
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
    assertThat(cells(open(spark, Purpose.SUMMARISE))).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(cells(open(spark, Purpose.COPY_AS_TEXT))).isEqualTo(expected);
  }
}
