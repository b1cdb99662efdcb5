package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the encoded X and W: the name of each feature, and the blocks that say which features
 * came from which input column.
 *
 * @param privilegedColumns the columns of W, in the user's order
 * @param privilegedTerms the frequent terms in the text columns of W
 * @param segmentation null unless the report repeats its figures for each segment of the table
 */
public record Layout(
    String label,
    List<String> featureNames,
    List<Block> featureBlocks,
    List<String> privilegedNames,
    List<Block> privilegedBlocks,
    List<String> privilegedColumns,
    List<Term> privilegedTerms,
    boolean grouped,
    @Nullable Segmentation segmentation) {

  /** The column that divides the table, and the name of each {@link Example#segment}. */
  public record Segmentation(String column, List<String> names) {}

  public Layout(
      String label,
      List<String> featureNames,
      List<Block> featureBlocks,
      List<String> privilegedNames,
      List<Block> privilegedBlocks,
      List<String> privilegedColumns,
      List<Term> privilegedTerms,
      boolean grouped) {
    this(
        label,
        featureNames,
        featureBlocks,
        privilegedNames,
        privilegedBlocks,
        privilegedColumns,
        privilegedTerms,
        grouped,
        null);
  }

  /** The layout of a model that reads X followed by W. */
  public Layout withPrivilegedAsFeatures() {
    Stream<Block> moved =
        privilegedBlocks.stream()
            .map(
                block ->
                    new Block(
                        block.column(),
                        block.kind(),
                        xSize() + block.from(),
                        xSize() + block.to()));
    return new Layout(
        label,
        Stream.concat(featureNames.stream(), privilegedNames.stream()).toList(),
        Stream.concat(featureBlocks.stream(), moved).toList(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        grouped);
  }

  /** A layout of numbered columns, for generated data. */
  public static Layout numbered(int xSize, int wSize) {
    List<String> w = IntStream.rangeClosed(1, wSize).mapToObj(i -> "w" + i).toList();
    List<String> x = IntStream.rangeClosed(1, xSize).mapToObj(i -> "x" + i).toList();
    return new Layout("y", x, numbers(x), w, numbers(w), w, List.of(), false);
  }

  private static List<Block> numbers(List<String> names) {
    return IntStream.range(0, names.size())
        .mapToObj(j -> new Block(names.get(j), Block.Kind.NUMBERS, j, j + 1))
        .toList();
  }

  public int xSize() {
    return featureNames.size();
  }

  public int wSize() {
    return privilegedNames.size();
  }

  /**
   * Returns names for the features of W that are safe to show or save. Text in W may be private, so
   * its terms are replaced by numbers.
   */
  public List<String> shownPrivilegedNames() {
    List<String> names = new ArrayList<>(privilegedNames);
    for (Block block : privilegedBlocks) {
      for (int j = block.from(); block.kind() == Block.Kind.TERMS && j < block.to(); j++) {
        names.set(j, block.column() + " (term " + (j - block.from() + 1) + ")");
      }
    }
    return names;
  }

  /** The features of X or of W that lie in blocks of these kinds. */
  public BitSet features(boolean privileged, Block.Kind... kinds) {
    BitSet features = new BitSet();
    for (Block block : privileged ? privilegedBlocks : featureBlocks) {
      features.set(block.from(), block.to(), List.of(kinds).contains(block.kind()));
    }
    return features;
  }

  /** Throws if X and W together have more features than the learner's limit. */
  public void requireAtMost(int limit, String learner) {
    if (xSize() + wSize() > limit) {
      throw new BadInputException(
          "The features and the privileged columns make "
              + (xSize() + wSize())
              + " columns after encoding, and for "
              + learner
              + " the limit is "
              + limit
              + ". Leave out some columns, starting with those that have many categories.");
    }
  }
}
