package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.math.Hashes;
import coupledml.model.graph.Graph;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column with too many categories to list. Each category sets the feature at its hash.
 *
 * @param flagged {0} if the column has a missing-value indicator, and otherwise empty
 * @param buckets the number of hash buckets, a power of two
 * @param portableKeys false only in older models, which converted a cell to text in a way that
 *     depends on the version of Java and Scala; see {@link RuntimeKeys}
 */
public record HashedColumn(
    String name, LevelKind kind, int[] flagged, int buckets, boolean portableKeys)
    implements ColumnEncoding {

  @Override
  public int width() {
    return buckets + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return IntStream.range(0, width())
        .mapToObj(feature -> name + (feature < buckets ? " #" + feature : " is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.HASHED, buckets, flagged.length);
  }

  public int bucketOf(Object cell) {
    return (int) Hashes.ofText(0, portableKeys ? kind.key(cell) : RuntimeKeys.key(kind, cell))
        & (buckets - 1);
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    int feature = cell == null ? buckets : bucketOf(cell);
    row.set(feature, feature < width() ? 1 : 0);
    return cell != null;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    throw new BadInputException(
        "Column "
            + Cells.quote(name)
            + " is hashed, and ONNX has no operator that hashes text. Score with"
            + " coupledml.model.Scorer, or train without that column.");
  }

  @Override
  public String describe() {
    return "categories, hashed into " + buckets;
  }
}
