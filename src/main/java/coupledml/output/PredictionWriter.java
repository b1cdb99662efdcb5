package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.cluster.HadoopFolder;
import coupledml.cluster.SparkRow;
import coupledml.columns.ScoringTable;
import coupledml.io.table.CatalogTable;
import coupledml.io.table.Table;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import coupledml.model.encoding.Nested;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Writes scored rows in their order. Tasks write parts; for a one-file format the driver then
 * streams the parts together, holding one buffer at a time.
 */
public final class PredictionWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+(E-?\\d+)?");

  // By default, Spark truncates times in JSON to milliseconds.
  private static final String MICROSECONDS = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";

  private PredictionWriter() {}

  /** Writes the output as {@code name} inside the scratch folder. */
  public static void write(
      SparkSession spark,
      Table input,
      JavaRDD<ScoringTable.Scored> scored,
      PredictionColumns added,
      OutputFormat format,
      HadoopFolder scratch,
      String name)
      throws IOException {
    HadoopFolder parts = scratch.child(format.isOneFile() ? "_parts" : name);
    SparkSession session = CatalogTable.sessionToQuery(spark, input);
    String header = "";
    DataFrameWriter<?> writer;
    if (format.isDelimited()) {
      char separator = separatorOf(format);
      header = header(input, added, separator);
      JavaRDD<String> lines =
          scored.map(row -> line(row.row().cells(), added.values(row), separator));
      writer = session.createDataset(lines.rdd(), Encoders.STRING()).write().format("text");
    } else {
      writer =
          frame(session, input, scored, added, Metadata.empty())
              .write()
              .format(format.name().toLowerCase(Locale.ROOT))
              .option("ignoreNullFields", false)
              .option("timestampFormat", MICROSECONDS + "XXX")
              .option("timestampNTZFormat", MICROSECONDS);
    }
    if (format.isOneFile()) {
      // The parts will be concatenated in the order of their names, so override any cluster
      // defaults that compress or split them.
      writer
          .option("compression", "none")
          .option("mapreduce.output.fileoutputformat.compress", false)
          .option("maxRecordsPerFile", 0)
          .save(parts.location());
      concatenate(header, parts, new Path(scratch.path(), name));
    } else {
      writer.save(parts.location());
    }
  }

  /**
   * Returns the input rows with their original types, followed by the added columns. {@code
   * metadata} is attached to the last column.
   */
  public static Dataset<Row> frame(
      SparkSession spark,
      Table input,
      JavaRDD<ScoringTable.Scored> scored,
      PredictionColumns added,
      Metadata metadata) {
    StructField[] fields =
        Stream.concat(Arrays.stream(input.schema().fields()), added.fields().stream())
            .toArray(StructField[]::new);
    StructField last = fields[fields.length - 1];
    fields[fields.length - 1] = new StructField(last.name(), last.dataType(), true, metadata);
    StructType schema = new StructType(fields);
    return SparkRow.frame(
        spark,
        scored.map(
            row -> row.row().original().followedBy(SparkRow.of(added.values(row).toArray()))),
        schema);
  }

  /** Returns the same delimited file for rows that are on the driver. */
  public static byte[] delimited(
      Table input, List<ScoringTable.Scored> scored, PredictionColumns added, OutputFormat format) {
    char separator = separatorOf(format);
    StringBuilder text = new StringBuilder(header(input, added, separator));
    for (ScoringTable.Scored row : scored) {
      text.append(line(row.row().cells(), added.values(row), separator)).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  private static char separatorOf(OutputFormat format) {
    return format == OutputFormat.CSV ? ',' : '\t';
  }

  private static String header(Table input, PredictionColumns added, char separator) {
    List<String> names = added.fields().stream().map(StructField::name).toList();
    return line(input.columns().toArray(), names, separator) + "\n";
  }

  private static String line(@Nullable Object[] passed, List<?> generated, char separator) {
    StringBuilder line = new StringBuilder(16 * (passed.length + generated.size()));
    for (Object cell : passed) {
      line.append(quoted(text(cell), separator)).append(separator);
    }
    for (Object cell : generated) {
      line.append(quoted(defused(text(cell)), separator)).append(separator);
    }
    return line.substring(0, line.length() - 1);
  }

  private static String text(@Nullable Object cell) {
    return cell == null
        ? ""
        : cell instanceof Nested nested
            ? nested.toJson()
            : cell instanceof RowVector vector
                ? Arrays.toString(vector.toArray())
                : cell instanceof byte[] bytes
                    ? java.util.HexFormat.of().formatHex(bytes)
                    : cell.toString();
  }

  /** A leading apostrophe keeps a spreadsheet from running a class name as a formula. */
  private static String defused(String text) {
    boolean formula =
        !text.isEmpty()
            && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
            && !NUMBER.matcher(text).matches();
    return formula ? "'" + text : text;
  }

  private static String quoted(String text, char separator) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // Semicolons and tabs are quoted too: a spreadsheet in another locale splits on them.
      if (c == separator || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t') {
        return '"' + text.replace("\"", "\"\"") + '"';
      }
    }
    return text;
  }

  private static void concatenate(String header, HadoopFolder parts, Path target)
      throws IOException {
    // Part numbers outgrow their padding at 100,000, so shorter names come first.
    List<String> names =
        parts.names().stream()
            .filter(name -> name.startsWith("part-"))
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    try (OutputStream out = parts.files().create(target)) {
      out.write(header.getBytes(UTF_8));
      for (String name : names) {
        Cancellation.check();
        try (InputStream in = parts.files().open(new Path(parts.path(), name))) {
          in.transferTo(out);
        }
      }
    }
  }
}
