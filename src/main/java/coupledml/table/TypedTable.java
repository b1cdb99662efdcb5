package coupledml.table;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.cluster.SparkCells;
import coupledml.data.ColumnNames;
import coupledml.model.encoding.Cells;
import coupledml.table.TableReader.Purpose;
import java.io.IOException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Parquet and ORC, through Spark's own readers as far as they go. */
final class TypedTable {
  private static final String PLACE = "coupledml_place";

  private final String location;
  private final SerializableConfiguration hadoop;
  private final List<String> warnings = new ArrayList<>();
  private final Dataset<Row> frame;

  /** The columns that are null in the frame, and that {@link ParquetCells} fills in. */
  private final List<String> filled = new ArrayList<>();

  private final Map<String, Column> columns = new LinkedHashMap<>();
  private PandasMetadata pandas = PandasMetadata.of(Map.of());

  private TypedTable(SparkSession spark, String location, List<InputFile> files, String title)
      throws IOException {
    this.location = location;
    this.hadoop = new SerializableConfiguration(HadoopFolder.configuration(spark));
    DataFrameReader reader =
        spark
            .read()
            .format(title.toLowerCase(Locale.ROOT))
            .option("mergeSchema", true)
            .option(
                "recursiveFileLookup",
                files.stream().allMatch(file -> file.partitions().isEmpty()));
    if (title.equals("Parquet")) {
      ParquetSchema footers = new ParquetSchema(spark, files, hadoop);
      pandas = footers.pandas;
      if (!footers.isOrdinary()) {
        reader = reader.schema(DataTypes.createStructType(footers.bySpark));
        warnings.addAll(footers.warnings);
        footers.order.forEach(name -> columns.put(name, SparkCells.column(name)));
        for (StructField field : footers.byLibrary) {
          filled.add(field.name());
          columns.put(field.name(), functions.lit(null).cast(field.dataType()).as(field.name()));
        }
      }
    }
    this.frame =
        reader.load(
            InputFile.matches(location, hadoop.value()).stream()
                .map(match -> match.getPath().toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
                .toArray(String[]::new));
    Arrays.stream(frame.columns())
        .forEach(name -> columns.putIfAbsent(name, SparkCells.column(name)));
  }

  /**
   * Opens the files.
   *
   * @param title "Parquet" or "ORC"
   * @param inUse the columns that a model reads, which are not turned into text
   */
  static Table open(
      SparkSession spark,
      String location,
      List<InputFile> files,
      String title,
      ReadOptions options,
      Purpose purpose,
      List<String> inUse) {
    TypedTable table;
    try {
      table = new TypedTable(spark, location, files, title);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Cannot read " + location + " as " + title + ": " + rootMessage(e), e);
    }
    if (purpose == Purpose.COPY_AS_TEXT) {
      table.writeNestedAsJson(inUse);
    }
    StructType schema = table.schema();
    table.warnOfUnits();
    if (purpose == Purpose.COPY) {
      table.warnOfNanoseconds(schema);
    }
    JavaRDD<TableRow> rows = table.rows(schema, purpose != Purpose.SUMMARISE);
    return new Table(location, schema, rows, options, '\0', title, table.warnings);
  }

  private void writeNestedAsJson(List<String> inUse) {
    for (StructField field : frame.schema().fields()) {
      if (SparkCells.isNested(field.dataType()) && ColumnNames.find(inUse, field.name()) < 0) {
        Column json =
            functions.to_json(SparkCells.column(field.name()), Map.of("ignoreNullFields", "false"));
        columns.put(field.name(), json.as(field.name()));
      }
    }
  }

  private StructType schema() {
    return new StructType(
        Arrays.stream(frame.select(columns.values().toArray(Column[]::new)).schema().fields())
            .map(
                field ->
                    new StructField(
                        Cells.trim(field.name()), field.dataType(), true, pandas.mark(field)))
            .toArray(StructField[]::new));
  }

  private void warnOfUnits() {
    for (String name : columns.keySet()) {
      if (pandas.ticksPerSecond(name) > 0) {
        warnings.add(
            "Column " + Cells.quote(name) + " holds durations, which were read as seconds.");
      } else if (pandas.is(name, " period[")) {
        warnings.add(
            "Column "
                + Cells.quote(name)
                + " holds periods, which were read as their count since 1970.");
      }
    }
  }

  /** Spark writes times to the microsecond. Finding out whether that loses digits costs a pass. */
  private void warnOfNanoseconds(StructType schema) {
    List<String> names = List.copyOf(columns.keySet());
    List<Integer> times =
        filled.stream()
            .map(names::indexOf)
            .filter(at -> schema.fields()[at].dataType().typeName().startsWith("timestamp"))
            .toList();
    if (times.isEmpty()) {
      return;
    }
    List<Integer> finer =
        rows(schema, false)
            .flatMap(
                row ->
                    times.stream()
                        .filter(
                            at ->
                                row.cells()[at] instanceof TemporalAccessor time
                                    && time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0)
                        .iterator())
            .distinct(1)
            .collect();
    times.stream()
        .filter(finer::contains)
        .forEach(
            at ->
                warnings.add(
                    "Column "
                        + Cells.quote(names.get(at))
                        + " holds nanoseconds, and is written only to the microsecond."
                        + " A .csv output keeps every digit."));
  }

  private JavaRDD<TableRow> rows(StructType schema, boolean ordered) {
    String file = location;
    List<Column> selected = new ArrayList<>(columns.values());
    if (!filled.isEmpty()) {
      selected.add(functions.col("_metadata.file_path"));
      selected.add(functions.col("_metadata.row_index"));
    }
    JavaRDD<Row> rows =
        (ordered ? inFileOrder(frame) : frame).select(selected.toArray(Column[]::new)).javaRDD();
    return (filled.isEmpty() ? rows : fill(rows, schema))
        .map(row -> new TableRow(SparkCells.cells(row), row, file, 0, false));
  }

  /** Adds the cells that Spark did not read, by the path and row number that end each row. */
  private JavaRDD<Row> fill(JavaRDD<Row> rows, StructType schema) {
    List<String> names = List.copyOf(filled);
    int[] positions = names.stream().mapToInt(List.copyOf(columns.keySet())::indexOf).toArray();
    SerializableConfiguration configuration = hadoop;
    int width = schema.size();
    return rows.mapPartitions(
        scanned -> {
          ParquetCells library = new ParquetCells(names, configuration.value());
          return RecordIterator.<Row>of(
              library,
              () -> {
                if (!scanned.hasNext()) {
                  return null;
                }
                Row row = scanned.next();
                @Nullable Object[] cells = IntStream.range(0, width).mapToObj(row::get).toArray();
                @Nullable Object[] read =
                    library.read(row.getString(width), row.getLong(width + 1));
                for (int i = 0; i < positions.length; i++) {
                  boolean real =
                      schema.fields()[positions[i]].dataType().equals(DataTypes.DoubleType);
                  cells[positions[i]] =
                      real && read[i] instanceof Long whole
                          ? (Object) whole.doubleValue()
                          : read[i];
                }
                return new GenericRowWithSchema(cells, schema);
              });
        });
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

  private static String rootMessage(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    return String.valueOf(root.getMessage()).lines().findFirst().orElse("");
  }
}
