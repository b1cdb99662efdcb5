package coupledml.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.views.HadoopFolder;
import coupledml.views.SparkCells;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Parquet, ORC and JSON, through Spark's own readers. */
final class TypedTable {
  private static final Map<String, String> TITLES =
      Map.of("parquet", "Parquet", "orc", "ORC", "json", "JSON");

  private static final String PLACE = "coupledml_place";

  private TypedTable() {}

  static Table open(
      SparkSession spark,
      String location,
      List<InputFile> files,
      String format,
      ReadOptions options,
      TableReader.Purpose purpose)
      throws IOException {
    Configuration hadoop = HadoopFolder.configuration(spark);
    DataFrameReader reader =
        spark
            .read()
            .format(format)
            .option("mergeSchema", true)
            .option(
                "recursiveFileLookup",
                files.stream().allMatch(file -> file.partitions().isEmpty()));
    List<String> order = new ArrayList<>();
    if (format.equals("json")) {
      boolean isArray = readFirstKeys(files.get(0), hadoop, order);
      reader = reader.option("mode", "FAILFAST").option("multiLine", isArray);
    }
    String[] pattern =
        InputFile.matches(location, hadoop).stream()
            .map(match -> match.getPath().toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
            .toArray(String[]::new);
    Dataset<Row> frame;
    try {
      frame = reader.load(pattern);
      if (format.equals("json") && purpose == TableReader.Purpose.COPY_AS_TEXT) {
        frame = reader.schema(asWritten(frame.schema())).load(pattern);
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Cannot read " + location + " as " + TITLES.get(format) + ": " + rootMessage(e), e);
    }
    // Spark sorts JSON keys by name; put them back as the first object has them.
    order.retainAll(List.of(frame.columns()));
    Column[] columns =
        Stream.concat(order.stream(), Arrays.stream(frame.columns()))
            .distinct()
            .map(SparkCells::column)
            .toArray(Column[]::new);
    StructType schema =
        new StructType(
            Arrays.stream(frame.select(columns).schema().fields())
                .map(
                    field ->
                        new StructField(
                            Cells.trim(field.name()), field.dataType(), true, field.metadata()))
                .toArray(StructField[]::new));
    Dataset<Row> source =
        (purpose == TableReader.Purpose.SUMMARISE ? frame : inFileOrder(frame)).select(columns);
    JavaRDD<TableRow> rows =
        source.javaRDD().map(row -> new TableRow(SparkCells.cells(row), row, location, 0, false));
    return new Table(
        location, schema, rows, options, '\0', requireNonNull(TITLES.get(format)), List.of());
  }

  /** Every JSON value as its text, but for arrays of numbers, which a model may take as vectors. */
  private static StructType asWritten(StructType inferred) {
    return new StructType(
        Arrays.stream(inferred.fields())
            .map(
                field ->
                    field.dataType() instanceof org.apache.spark.sql.types.ArrayType array
                            && array.elementType() instanceof NumericType
                        ? field
                        : DataTypes.createStructField(field.name(), DataTypes.StringType, true))
            .toArray(StructField[]::new));
  }

  /** Spark scans the largest files first, so the order of the input costs a sort. */
  private static Dataset<Row> inFileOrder(Dataset<Row> frame) {
    Column place =
        functions.struct(
            functions.col("_metadata.file_path"),
            functions.col("_metadata.file_block_start"),
            functions.monotonically_increasing_id());
    return frame.withColumn(PLACE, place).sort(PLACE);
  }

  /** Collects the keys of the first object, and returns whether the file is one JSON array. */
  private static boolean readFirstKeys(InputFile file, Configuration hadoop, List<String> keys)
      throws IOException {
    try (JsonReader json = new JsonReader(new InputStreamReader(file.open(hadoop), UTF_8))) {
      json.setStrictness(com.google.gson.Strictness.LENIENT);
      boolean isArray = json.peek() == JsonToken.BEGIN_ARRAY;
      if (isArray) {
        json.beginArray();
      }
      json.beginObject();
      while (json.hasNext()) {
        keys.add(json.nextName());
        json.skipValue();
      }
      return isArray;
    }
  }

  private static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return String.valueOf(root.getMessage()).lines().findFirst().orElse("");
  }
}
