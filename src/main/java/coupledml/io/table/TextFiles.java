package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.Finding;
import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * The driver-side work that all text formats share: detecting each file's encoding, and splitting
 * the files into parts for tasks.
 */
final class TextFiles {
  /** The session setting for the bytes that one task reads, which Spark's own sources also obey. */
  private static final String BLOCK_SETTING = "spark.sql.files.maxPartitionBytes";

  private static final long SMALLEST_BLOCK = 8L << 20;
  private static final long ENCODING_BUDGET = 64L << 20;

  private final @Nullable JavaSparkContext context;
  final SerializableConfiguration hadoop;
  final List<Finding> warnings = new ArrayList<>();
  private final ReadOptions options;
  private final long blockBytes;
  private @Nullable Charset first;

  /** For a {@link SmallTextFile}, which is never split. */
  TextFiles(Configuration hadoop, ReadOptions options) {
    this.context = null;
    this.hadoop = new SerializableConfiguration(hadoop);
    this.options = options;
    this.blockBytes = Long.MAX_VALUE;
  }

  TextFiles(SparkSession spark, List<InputFile> files, ReadOptions options) {
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.hadoop = new SerializableConfiguration(HadoopFolder.configuration(spark));
    this.options = options;
    long perCore =
        files.stream().mapToLong(InputFile::length).sum() / context.defaultParallelism() + 1;
    this.blockBytes =
        Math.min(
            JavaUtils.byteStringAsBytes(spark.conf().get(BLOCK_SETTING)),
            Math.max(SMALLEST_BLOCK, perCore));
  }

  /**
   * Returns a file's encoding. A file that starts as plain ASCII is assumed to have the encoding of
   * the first file.
   */
  Charset encodingOf(InputFile file) throws IOException {
    if (options.encoding() != null) {
      return Charsets.named(options.encoding());
    }
    Charset found;
    try (InputStream in = file.open(hadoop.value())) {
      found =
          Charsets.detect(in, first == null ? ENCODING_BUDGET : TextLayout.HEAD_BYTES, file.name());
    }
    if (found == null) {
      found = first != null && Charsets.isSplittable(first) ? first : UTF_8;
    } else if (!found.name().startsWith("UTF") && !found.equals(first)) {
      warnings.add(
          Finding.of(
              "%s is not UTF-8, and was read as %s. If its text looks wrong, give %s.",
              file.name(), found.name(), Option.ENCODING));
    }
    first = first == null ? found : first;
    return found;
  }

  /**
   * Returns the parts of each file. A single job splits all the files that are large and
   * splittable.
   */
  List<List<TextSplit>> split(List<TextSplit> wholes, Predicate<TextSplit> byLines)
      throws IOException {
    List<TextSplit> large = new ArrayList<>();
    for (TextSplit whole : wholes) {
      if (whole.file().length() > blockBytes
          && byLines.test(whole)
          && Charsets.isSplittable(Charset.forName(whole.charset()))
          && whole.dialect().separator() < 128
          && !whole.file().isCompressed(hadoop.value())) {
        large.add(whole);
      }
    }
    Map<TextSplit, List<TextSplit>> parts = Splitter.split(context(), large, blockBytes, hadoop);
    return wholes.stream().map(whole -> parts.getOrDefault(whole, List.of(whole))).toList();
  }

  JavaSparkContext context() {
    return Objects.requireNonNull(context);
  }
}
