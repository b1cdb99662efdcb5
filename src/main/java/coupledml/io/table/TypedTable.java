package coupledml.io.table;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.HadoopFolder;
import coupledml.cluster.SparkCells;
import coupledml.cluster.SparkRow;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.TableReader.Purpose;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.io.Serializable;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Reads Parquet and ORC files, and the frame of a {@link LoggedTable}. Spark's own readers are used
 * wherever they work.
 *
 * <p>Each pass reads only the columns that it needs. {@code predict} copies the other columns
 * without decoding them. It keeps the rows in order without a shuffle, so each row group is scored
 * by a single task.
 */
final class TypedTable implements Table.Source {
  private final SparkSession spark;
  private final Purpose purpose;

  private final String location;
  private final SerializableConfiguration hadoop;
  private final List<Finding> warnings = new ArrayList<>();
  private final Dataset<Row> frame;

  /**
   * Whether rows come in the order of their files. The rows of a Delta, Iceberg or Hudi table have
   * no defined order.
   */
  private final boolean ordered;

  /** The columns that are null in the frame, and that {@link ParquetCells} fills in. */
  private final List<String> filled = new ArrayList<>();

  private final Map<String, Column> columns = new LinkedHashMap<>();
  private PandasMetadata pandas = PandasMetadata.of(Map.of());

  private TypedTable(SparkSession spark, String location, Dataset<Row> frame, Purpose purpose) {
    this.spark = spark;
    this.purpose = purpose;
    this.location = location;
    this.hadoop = new SerializableConfiguration(HadoopFolder.configuration(spark));
    this.frame = frame;
    this.ordered = false;
  }

  private TypedTable(
      SparkSession spark, String location, Listing listing, String title, Purpose purpose)
      throws IOException {
    this.ordered = true;
    this.spark = spark;
    this.purpose = purpose;
    this.location = location;
    this.hadoop = new SerializableConfiguration(HadoopFolder.configuration(spark));
    boolean partitioned = listing.files.stream().anyMatch(file -> !file.partitions().isEmpty());
    DataFrameReader reader =
        spark
            .read()
            .format(title.toLowerCase(Locale.ROOT))
            .option("mergeSchema", true)
            .option("recursiveFileLookup", !partitioned);
    if (partitioned && listing.isFromStream()) {
      reader = reader.option("basePath", listing.base().toString());
    }
    if (title.equals("Parquet")) {
      ParquetSchema footers = new ParquetSchema(spark, listing.files, hadoop);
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
    this.frame = reader.load(listing.paths());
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
      Listing listing,
      String title,
      ReadOptions options,
      Purpose purpose,
      List<String> inUse) {
    TypedTable table;
    try {
      table = new TypedTable(spark, location, listing, title, purpose);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Cannot read " + location + " as " + title + ": " + rootMessage(e), e);
    }
    return table.finish(title, options, inUse);
  }

  /** Wraps a frame that another Spark source has loaded. */
  static Table of(
      SparkSession spark,
      String location,
      Dataset<Row> frame,
      String title,
      ReadOptions options,
      Purpose purpose,
      List<String> inUse) {
    return new TypedTable(spark, location, frame, purpose).finish(title, options, inUse);
  }

  private Table finish(String title, ReadOptions options, List<String> inUse) {
    Arrays.stream(frame.columns())
        .forEach(name -> columns.putIfAbsent(name, SparkCells.column(name)));
    if (purpose == Purpose.COPY_AS_TEXT) {
      writeNestedAsJson(inUse);
    }
    StructType schema = schema();
    warnOfUnits();
    if (purpose == Purpose.COPY) {
      warnOfNanoseconds(schema);
    }
    return new Table(location, schema, this, options, '\0', title, warnings);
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
            Finding.text(
                "Column " + Cells.quote(name) + " holds durations, which were read as seconds."));
      } else if (pandas.is(name, " period[")) {
        warnings.add(
            Finding.text(
                "Column "
                    + Cells.quote(name)
                    + " holds periods, which were read as their count since 1970."));
      }
    }
  }

  /**
   * Warns if a column has nanoseconds, because Spark writes times only to the microsecond. The
   * check takes a pass over the data.
   */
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
        rows(times.stream().mapToInt(Integer::intValue).toArray())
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
                    Finding.text(
                        "Column "
                            + Cells.quote(names.get(at))
                            + " holds nanoseconds, and is written only to the microsecond."
                            + " A .csv output keeps every digit.")));
  }

  @Override
  public JavaRDD<TableRow> rows(int[] positions) {
    int[] wanted = Arrays.stream(positions).distinct().sorted().toArray();
    return read(wanted, IntStream.range(0, wanted.length).toArray(), false);
  }

  @Override
  public JavaRDD<TableRow> rowsToCopy(int[] positions) {
    int[] all = IntStream.range(0, columns.size()).toArray();
    return read(all, purpose == Purpose.COPY_AS_TEXT ? all : positions, true);
  }

  /**
   * Scans the columns at {@code positions}. Only those whose indices are in {@code decoded} are
   * converted to cells.
   */
  private JavaRDD<TableRow> read(int[] positions, int[] decoded, boolean copied) {
    List<String> names =
        Arrays.stream(positions).mapToObj(List.copyOf(columns.keySet())::get).toList();
    StructField[] fields = schema().fields();
    StructType schema =
        new StructType(
            Arrays.stream(positions).mapToObj(at -> fields[at]).toArray(StructField[]::new));
    List<String> unread = names.stream().filter(filled::contains).toList();
    Stream<Column> place =
        unread.isEmpty()
            ? Stream.empty()
            : Stream.of("_metadata.file_path", "_metadata.row_index").map(functions::col);
    Column[] selected =
        Stream.concat(names.stream().map(columns::get), place).toArray(Column[]::new);
    JavaRDD<SparkRow> rows =
        copied && ordered
            ? SparkRow.scanInFileOrder(frame, selected)
            : SparkRow.scan(frame.select(selected));
    SparkRow.Decoder decoder =
        new SparkRow.Decoder(
            spark,
            schema,
            decoded,
            Arrays.stream(decoded).map(i -> positions[i]).toArray(),
            fields.length);
    String file = location;
    if (unread.isEmpty()) {
      return rows.map(row -> new TableRow(decoder.cells(row), copied ? row : null, file, 0, false));
    }
    Filler filler =
        new Filler(
            file,
            schema,
            positions,
            unread.stream().mapToInt(names::indexOf).toArray(),
            decoder,
            copied);
    SerializableConfiguration configuration = hadoop;
    return rows.mapPartitions(
        scanned -> {
          ParquetCells library = new ParquetCells(unread, configuration.value());
          return RecordIterator.of(
              library, () -> scanned.hasNext() ? filler.fill(scanned.next(), library) : null);
        });
  }

  /**
   * Fills in the cells that Spark did not read. It finds them by the file path and row number that
   * the scan appends to each row.
   *
   * @param positions where each scanned column stands in the table
   * @param unread which of the scanned columns Spark left null
   */
  private record Filler(
      String file,
      StructType scanned,
      int[] positions,
      int[] unread,
      SparkRow.Decoder decoder,
      boolean copied)
      implements Serializable {
    TableRow fill(SparkRow row, ParquetCells library) throws IOException {
      @Nullable Object[] read =
          library.read(requireNonNull(row.text(positions.length)), row.whole(positions.length + 1));
      @Nullable Object[] cells = decoder.cells(row);
      for (int i = 0; i < unread.length; i++) {
        boolean real = scanned.fields()[unread[i]].dataType().equals(DataTypes.DoubleType);
        if (real && read[i] instanceof Long whole) {
          read[i] = whole.doubleValue();
        }
        cells[positions[unread[i]]] = read[i];
      }
      return new TableRow(cells, copied ? row.with(scanned, unread, read) : null, file, 0, false);
    }
  }

  static String rootMessage(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    return String.valueOf(root.getMessage()).lines().findFirst().orElse("");
  }
}
