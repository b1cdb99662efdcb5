package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Inputs for a student to learn on when the table has few rows. Each synthetic row takes some of
 * its columns from one real row and the rest from another. Every value is therefore one that occurs
 * in its column, and a category stays one category.
 */
final class SyntheticRows {
  private SyntheticRows() {}

  /** Generates {@code count} unlabeled rows without W, or none if the count is not positive. */
  static List<Example> from(List<Example> real, Layout layout, int count, long seed) {
    int[] columnOf = columnOfEachFeature(layout);
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              RowVector first = real.get(i % real.size()).x();
              RowVector second = real.get(random.nextInt(real.size())).x();
              // The share of the columns that comes from the second row. It varies, so that some
              // rows lie near a real row and others do not.
              double share = random.nextDouble(0.1, 0.5);
              long draw = random.nextLong();

              return mixed(
                  first,
                  second,
                  feature ->
                      Math.floorMod(Hashes.of(draw, columnOf[feature]), 1000) < 1000 * share);
            })
        .map(x -> new Example(x, null, Double.NaN, 1, 0))
        .toList();
  }

  /**
   * Gives all the features of one column the same number. Each entry of a vector counts as a column
   * of its own.
   */
  private static int[] columnOfEachFeature(Layout layout) {
    int[] columnOf = IntStream.range(0, layout.xSize()).toArray();
    String previous = "";
    for (Block block : layout.featureBlocks()) {
      if (!block.column().isEmpty()
          && block.kind() != Block.Kind.VECTOR
          && block.from() < block.to()) {
        int first = block.column().equals(previous) ? columnOf[block.from() - 1] : block.from();
        Arrays.fill(columnOf, block.from(), block.to(), first);
        previous = block.column();
      }
    }
    return columnOf;
  }

  /** Combines the features of two rows. The result is sparse if either row is. */
  private static RowVector mixed(RowVector first, RowVector second, IntPredicate fromSecond) {
    int[] features =
        IntStream.concat(
                IntStream.range(0, first.stored()).map(first::indexAt).filter(fromSecond.negate()),
                IntStream.range(0, second.stored()).map(second::indexAt).filter(fromSecond))
            .sorted()
            .toArray();
    double[] values =
        Arrays.stream(features)
            .mapToDouble(j -> (fromSecond.test(j) ? second : first).get(j))
            .toArray();
    return new RowVector(first.size(), features.length == first.size() ? null : features, values);
  }
}
