package coupledml.engine.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/**
 * What an encoder notes in the metadata of its vector column, for the learner after it.
 *
 * @param names the user's columns behind the vector; empty if no encoder of ours made it
 * @param widths how many slots each has; empty before the encoder is fitted
 */
public record EncodedColumns(List<String> names, long[] widths, List<String> warnings) {
  private static final String WIDTHS = "coupledml.widths";
  private static final String NAMES = "coupledml.columns";
  private static final String WARNINGS = "coupledml.warnings";

  public static EncodedColumns of(StructField field) {
    Metadata metadata = field.metadata();
    return new EncodedColumns(
        texts(metadata, NAMES),
        metadata.contains(WIDTHS) ? metadata.getLongArray(WIDTHS) : new long[0],
        texts(metadata, WARNINGS));
  }

  /** The column behind each of these slots. Without an encoder of ours, each slot is a column. */
  List<String> slotColumns(List<String> slots) {
    return Arrays.stream(widths).sum() != slots.size()
        ? slots
        : IntStream.range(0, widths.length)
            .boxed()
            .flatMap(c -> Collections.nCopies((int) widths[c], names.get(c)).stream())
            .toList();
  }

  private static List<String> texts(Metadata metadata, String key) {
    return metadata.contains(key) ? List.of(metadata.getStringArray(key)) : List.of();
  }

  public StructField notedIn(StructField field) {
    MetadataBuilder metadata =
        new MetadataBuilder()
            .withMetadata(field.metadata())
            .putStringArray(NAMES, names.toArray(String[]::new));
    // Spark cannot read an empty array back from a stored schema.
    if (widths.length > 0) {
      metadata.putLongArray(WIDTHS, widths);
    }
    if (!warnings.isEmpty()) {
      metadata.putStringArray(WARNINGS, warnings.toArray(String[]::new));
    }
    return new StructField(field.name(), field.dataType(), field.nullable(), metadata.build());
  }
}
