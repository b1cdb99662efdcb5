package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.stack.Compression;
import coupledml.engine.stack.DateDifference;
import coupledml.engine.stack.TransformChain;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The compression of W. If W has dates, it also reads the dates of X, because the days from an
 * admission in X to a discharge in W are privileged information too.
 *
 * @param compression compresses a row that holds the dates of X, followed by W
 * @param datesOfX the indices of those dates among the features of X
 */
record PrivilegedCompression(Compression compression, int[] datesOfX) {
  static PrivilegedCompression of(List<Example> sample, Layout layout, int most, long seed) {
    List<Block> borrowed =
        DateDifference.datesIn(layout.privilegedBlocks()).isEmpty()
            ? List.of()
            : DateDifference.datesIn(layout.featureBlocks());
    int[] datesOfX = borrowed.stream().mapToInt(Block::from).toArray();
    List<Block> blocks = new ArrayList<>();
    borrowed.forEach(date -> blocks.add(moved(date, blocks.size() - date.from())));
    layout.privilegedBlocks().forEach(block -> blocks.add(moved(block, datesOfX.length)));
    List<RowVector> rows =
        sample.stream().filter(row -> row.w() != null).map(row -> input(row, datesOfX)).toList();
    return new PrivilegedCompression(
        Compression.of(rows, blocks, datesOfX.length + layout.wSize(), datesOfX.length, most, seed),
        datesOfX);
  }

  private static Block moved(Block block, int by) {
    return new Block(
        block.column(), block.kind(), block.from() + by, block.to() + by, block.fill());
  }

  private static RowVector input(Example row, int[] datesOfX) {
    RowVector w = requireNonNull(row.w());
    return datesOfX.length == 0
        ? w
        : RowVector.dense(Arrays.stream(datesOfX).mapToDouble(row.x()::get).toArray())
            .followedBy(w);
  }

  /** Returns the compressed W of a row, which must have W. */
  RowVector apply(Example row) {
    return compression.transform().apply(input(row, datesOfX));
  }

  Compression.Shape shape() {
    return compression.shape();
  }

  /**
   * Returns the transform from a row of X followed by W to the compressed X followed by the
   * compressed W.
   */
  TransformChain after(TransformChain ofX, Layout layout) {
    int size = layout.xSize() + layout.wSize();
    int[] inputs =
        IntStream.concat(Arrays.stream(datesOfX), IntStream.range(layout.xSize(), size)).toArray();
    return ofX.beside(layout.xSize(), compression.transform(), inputs, size);
  }
}
