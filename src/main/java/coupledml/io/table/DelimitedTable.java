package coupledml.io.table;

import coupledml.Finding;
import coupledml.cluster.Serialized;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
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
    SerializableConfiguration hadoop = text.hadoop;
    List<TextSplit> wholes = new ArrayList<>();
    List<Header> headers = new ArrayList<>();
    for (InputFile file : files) {
      Charset charset = text.encodingOf(file);
      byte[] head = file.head(TextLayout.HEAD_BYTES, hadoop.value());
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
    TextSplit first = wholes.get(0);
    List<List<TextSplit>> ranges = text.split(wholes, whole -> true);
    List<Serialized<DelimitedReader>> parts = new ArrayList<>();
    for (int i = 0; i < wholes.size(); i++) {
      Header header = headers.get(i);
      int[] sources = headers.get(0).positionsIn(header, wholes.get(i).file(), first.file());
      for (TextSplit range : ranges.get(i)) {
        parts.add(new Serialized<>(new DelimitedReader(range, header.line(), sources)));
      }
    }
    JavaRDD<TableRow> rows =
        text.context
            .parallelize(parts, parts.size())
            .flatMap(part -> part.get().rows(hadoop.value()));
    char separator = first.dialect().separator();
    String readAs =
        first.charset()
            + " text, separated by "
            + (separator == '\t' ? "tabs" : "'" + separator + "'");
    StructType schema = headers.get(0).schema(first.file());
    return new Table(
        location, schema, positions -> rows, options, separator, readAs, text.warnings);
  }
}
