package coupledml.model.format;

import com.google.gson.JsonParseException;
import coupledml.BadInputException;
import coupledml.model.predictor.Tree;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** {@code trees.bin}: for each tree its node count, then its three arrays, all big-endian. */
final class TreeFile {
  static final String NAME = "trees.bin";

  private static final int NODE_BYTES = 2 * Integer.BYTES + Double.BYTES;

  private TreeFile() {}

  static byte[] encode(List<Tree> trees) {
    long size =
        trees.stream()
            .mapToLong(tree -> Integer.BYTES + (long) NODE_BYTES * tree.columns().length)
            .sum();
    if (size > Integer.MAX_VALUE - 8) {
      throw new BadInputException(
          "The forest takes over 2 GB and cannot be saved. Lower numTrees or maxDepth.");
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) size);
    for (Tree tree : trees) {
      bytes.putInt(tree.columns().length);
      Arrays.stream(tree.columns()).forEach(bytes::putInt);
      Arrays.stream(tree.lefts()).forEach(bytes::putInt);
      Arrays.stream(tree.values()).forEach(bytes::putDouble);
    }
    return bytes.array();
  }

  static List<Tree> decode(byte[] content, int count, int inputSize) {
    ByteBuffer bytes = ByteBuffer.wrap(content);
    List<Tree> trees = new ArrayList<>();
    while (trees.size() < count) {
      int nodes = Objects.checkIndex(bytes.getInt() - 1, bytes.remaining() / NODE_BYTES) + 1;
      Tree tree = new Tree(new int[nodes], new int[nodes], new double[nodes]);
      Arrays.setAll(tree.columns(), node -> bytes.getInt());
      Arrays.setAll(tree.lefts(), node -> bytes.getInt());
      Arrays.setAll(tree.values(), node -> bytes.getDouble());
      for (int node = 0; node < nodes; node++) {
        if (tree.columns()[node] >= 0
            && (tree.columns()[node] >= inputSize
                || tree.lefts()[node] <= node
                || tree.lefts()[node] >= nodes - 1)) {
          throw new JsonParseException("a node points outside its tree");
        }
      }
      trees.add(tree);
    }
    return trees;
  }
}
