package coupledml.data;

import java.util.List;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/**
 * What an encoder notes in the metadata of its vector column, for the learner after it.
 *
 * @param names the user's columns behind the vector; empty if no encoder of ours made it
 */
public record EncodedColumns(List<String> names, List<String> warnings) {
  private static final String NAMES = "coupledml.columns";
  private static final String WARNINGS = "coupledml.warnings";

  public static EncodedColumns of(StructField field) {
    return new EncodedColumns(texts(field.metadata(), NAMES), texts(field.metadata(), WARNINGS));
  }

  private static List<String> texts(Metadata metadata, String key) {
    return metadata.contains(key) ? List.of(metadata.getStringArray(key)) : List.of();
  }

  public StructField notedIn(StructField field) {
    MetadataBuilder metadata =
        new MetadataBuilder()
            .withMetadata(field.metadata())
            .putStringArray(NAMES, names.toArray(String[]::new));
    // Spark cannot read an empty array of texts back from a stored schema.
    if (!warnings.isEmpty()) {
      metadata.putStringArray(WARNINGS, warnings.toArray(String[]::new));
    }
    return new StructField(field.name(), field.dataType(), field.nullable(), metadata.build());
  }
}
