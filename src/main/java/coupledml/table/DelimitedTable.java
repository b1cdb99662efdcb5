package coupledml.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.BadInputException;
import coupledml.views.ColumnNames;
import coupledml.views.Portable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** CSV, TSV and their kin. The driver looks at the head of each file; tasks read the rows. */
final class DelimitedTable {
  /** The session setting for the bytes that one task reads, which Spark's own sources also obey. */
  private static final String BLOCK_SETTING = "spark.sql.files.maxPartitionBytes";

  private static final long SMALLEST_BLOCK = 8L << 20;
  private static final long ENCODING_BUDGET = 64L << 20;

  private final JavaSparkContext context;
  private final SerializableConfiguration hadoop;
  private final ReadOptions options;
  private final long blockBytes;
  private final List<TextPart> parts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private List<String> names = List.of();
  private Charset charset = UTF_8;

  private DelimitedTable(SparkSession spark, List<InputFile> files, ReadOptions options) {
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.hadoop = new SerializableConfiguration(context.hadoopConfiguration());
    this.options = options;
    long perCore =
        files.stream().mapToLong(InputFile::length).sum() / context.defaultParallelism() + 1;
    this.blockBytes =
        Math.min(
            JavaUtils.byteStringAsBytes(spark.conf().get(BLOCK_SETTING)),
            Math.max(SMALLEST_BLOCK, perCore));
  }

  static Table open(SparkSession spark, String location, List<InputFile> files, ReadOptions options)
      throws IOException {
    DelimitedTable table = new DelimitedTable(spark, files, options);
    for (InputFile file : files) {
      table.add(file);
    }
    if (table.parts.isEmpty()) {
      throw TableReader.empty(location);
    }
    return table.build(location);
  }

  private void add(InputFile file) throws IOException {
    Charset encoding = encodingOf(file);
    TextLayout layout;
    try (InputStream in = file.open(hadoop.value())) {
      layout =
          TextLayout.detect(in.readNBytes(TextLayout.HEAD_BYTES), encoding, options, file.name());
    }
    if (layout == null) {
      return;
    }
    if (parts.isEmpty()) {
      names = layout.names();
      charset = encoding;
    }
    if (layout.skipped() > 0) {
      warnings.add(
          "The header of "
              + file.name()
              + " was found on line "
              + layout.headerLine()
              + "; the text above it was not read as data.");
    }
    TextPart whole =
        new TextPart(
            file,
            encoding.name(),
            layout.dialect(),
            layout.headerLine(),
            sources(file, layout),
            0,
            TextPart.WHOLE,
            1);
    boolean splittable =
        file.length() > blockBytes
            && Charsets.isSplittable(encoding)
            && layout.dialect().separator() < 128
            && !file.isCompressed(hadoop.value());
    parts.addAll(splittable ? Splitter.split(context, whole, blockBytes, hadoop) : List.of(whole));
  }

  private Charset encodingOf(InputFile file) throws IOException {
    if (options.encoding() != null) {
      return Charsets.named(options.encoding());
    }
    try (InputStream in = file.open(hadoop.value())) {
      Charset found =
          Charsets.detect(
              in, parts.isEmpty() ? ENCODING_BUDGET : TextLayout.HEAD_BYTES, file.name());
      if (found == null) {
        return Charsets.isSplittable(charset) ? charset : UTF_8;
      }
      if (!found.name().startsWith("UTF") && !found.equals(charset)) {
        warnings.add(
            file.name()
                + " is not UTF-8, and was read as "
                + found.name()
                + ". If its text looks wrong, give --encoding.");
      }
      return found;
    }
  }

  private int[] sources(InputFile file, TextLayout layout) {
    if (parts.isEmpty()) {
      return IntStream.range(0, names.size()).toArray();
    }
    int[] sources =
        names.stream().mapToInt(name -> ColumnNames.find(layout.names(), name)).toArray();
    InputFile first = parts.get(0).file();
    if (layout.names().size() != names.size()
        || Arrays.stream(sources).anyMatch(source -> source < 0)
        || !List.copyOf(file.partitions().keySet())
            .equals(List.copyOf(first.partitions().keySet()))) {
      throw new BadInputException(
          file.name()
              + " does not have the same columns as "
              + first.name()
              + ". Give every part the same header, and move other files out of the folder.");
    }
    return sources;
  }

  private Table build(String location) {
    TextPart first = parts.get(0);
    StructField[] fields =
        Stream.concat(names.stream(), first.file().partitions().keySet().stream())
            .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
            .toArray(StructField[]::new);
    SerializableConfiguration configuration = hadoop;
    JavaRDD<TableRow> rows =
        context
            .parallelize(parts.stream().map(Portable::new).toList(), parts.size())
            .flatMap(part -> part.get().rows(configuration.value()));
    char separator = first.dialect().separator();
    String readAs =
        first.charset()
            + " text, separated by "
            + (separator == '\t' ? "tabs" : "'" + separator + "'");
    return new Table(location, new StructType(fields), rows, options, separator, readAs, warnings);
  }
}
