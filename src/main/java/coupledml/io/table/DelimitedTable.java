package coupledml.io.table;

import coupledml.Finding;
import coupledml.cluster.Serialized;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Opens CSV, TSV and similar files. The driver inspects the start of each file, and tasks read the
 * rows.
 */
final class DelimitedTable {
  private DelimitedTable() {}

  static Table open(SparkSession spark, String location, List<InputFile> files, ReadOptions options)
      throws IOException {
    TextFiles text = new TextFiles(spark, files, options);
    Heads heads = Heads.of(location, files, options, text);
    List<List<TextSplit>> ranges = text.split(heads.wholes, whole -> true);
    List<Serialized<DelimitedReader>> parts = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      for (TextSplit range : ranges.get(i)) {
        parts.add(new Serialized<>(heads.reader(i, range)));
      }
    }
    SerializableConfiguration hadoop = text.hadoop;
    JavaRDD<TableRow> rows =
        text.context()
            .parallelize(parts, parts.size())
            .flatMap(part -> part.get().rows(hadoop.value()));
    return heads.table(location, positions -> rows, options, text);
  }

  /** Opens a {@link SmallTextFile}. */
  static Table openOnDriver(
      Configuration hadoop, String location, InputFile file, ReadOptions options)
      throws IOException {
    TextFiles text = new TextFiles(hadoop, options);
    Heads heads = Heads.of(location, List.of(file), options, text);
    SmallTextFile source = new SmallTextFile(heads.reader(0, heads.wholes.get(0)), hadoop);
    return heads.table(location, source, options, text);
  }

  /** What the start of each file says about it. Empty files are left out. */
  private record Heads(List<TextSplit> wholes, List<Header> headers) {
    static Heads of(String location, List<InputFile> files, ReadOptions options, TextFiles text)
        throws IOException {
      List<TextSplit> wholes = new ArrayList<>();
      List<Header> headers = new ArrayList<>();
      for (InputFile file : files) {
        Charset charset = text.encodingOf(file);
        byte[] head = file.head(TextLayout.HEAD_BYTES, text.hadoop.value());
        TextLayout layout = TextLayout.detect(head, charset, options, file.name());
        if (layout != null) {
          layout.header().warning(file).map(Finding::text).ifPresent(text.warnings::add);
          wholes.add(TextSplit.whole(file, charset, layout.dialect()));
          headers.add(layout.header());
        }
      }
      if (wholes.isEmpty()) {
        throw TableReader.empty(location);
      }
      return new Heads(wholes, headers);
    }

    /** The reader of a range of the file at this index. */
    DelimitedReader reader(int file, TextSplit range) {
      Header header = headers.get(file);
      int[] sources = headers.get(0).positionsIn(header, range.file(), wholes.get(0).file());
      return new DelimitedReader(range, header.line(), sources);
    }

    Table table(String location, Table.Source source, ReadOptions options, TextFiles text) {
      TextSplit first = wholes.get(0);
      char separator = first.dialect().separator();
      String readAs =
          first.charset()
              + " text, separated by "
              + (separator == '\t' ? "tabs" : "'" + separator + "'");
      StructType schema = headers.get(0).schema(first.file());
      return new Table(location, schema, source, options, separator, readAs, text.warnings);
    }
  }
}
