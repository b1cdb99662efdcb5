package coupledml.engine.data;

import com.google.gson.Gson;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Warnings;
import coupledml.model.encoding.Block;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/**
 * The information that {@code ColumnEncoder} passes to a learner in the metadata of its output
 * column.
 *
 * @param names the input columns that the vector was made from; empty if {@code ColumnEncoder} did
 *     not make it
 * @param blocks the range of features that each input column became; empty before the encoder is
 *     fitted
 */
public record EncodedColumns(List<String> names, List<Block> blocks, List<Finding> warnings) {
  private static final Gson GSON = new Gson();
  private static final String BLOCKS = "coupledml.blocks";
  private static final String NAMES = "coupledml.columns";
  private static final String WARNINGS = "coupledml.warnings";
  private static final String SAVED_WARNINGS = "coupledml.warningsWithoutCells";

  public static EncodedColumns of(StructField field) {
    Metadata metadata = field.metadata();
    return new EncodedColumns(
        texts(metadata, NAMES),
        texts(metadata, BLOCKS).stream().map(json -> GSON.fromJson(json, Block.class)).toList(),
        warningsIn(metadata));
  }

  /**
   * Reads the warnings. Metadata from an earlier release lacks the wording that leaves out cell
   * values, so a generic sentence is used in its place.
   */
  private static List<Finding> warningsIn(Metadata metadata) {
    List<String> shown = texts(metadata, WARNINGS);
    List<String> saved = texts(metadata, SAVED_WARNINGS);
    return IntStream.range(0, shown.size())
        .mapToObj(
            i ->
                Finding.quoting(
                    shown.get(i),
                    i < saved.size() ? saved.get(i) : "The encoder gave a warning about a column."))
        .toList();
  }

  /**
   * Returns the blocks of a vector of this size. A vector that {@code ColumnEncoder} did not make
   * is one block without a name.
   */
  public List<Block> blocksOf(int size) {
    return !blocks.isEmpty() && blocks.get(blocks.size() - 1).to() == size
        ? blocks
        : List.of(new Block("", Block.Kind.VECTOR, 0, size));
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
    if (!blocks.isEmpty()) {
      metadata.putStringArray(BLOCKS, blocks.stream().map(GSON::toJson).toArray(String[]::new));
    }
    if (!warnings.isEmpty()) {
      Warnings worded = new Warnings(FrontEnd.PIPELINE, warnings);
      metadata.putStringArray(WARNINGS, worded.toArray(String[]::new));
      metadata.putStringArray(SAVED_WARNINGS, worded.withoutCells().toArray(String[]::new));
    }
    return new StructField(field.name(), field.dataType(), field.nullable(), metadata.build());
  }
}
