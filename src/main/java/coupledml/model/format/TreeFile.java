package coupledml.model.format;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import coupledml.BadInputException;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Tree;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * One stage's {@code trees.bin}: for each tree its node count, then its three arrays, all
 * big-endian. As JSON, a large forest would take gigabytes to parse.
 */
final class TreeFile {
  static final String NAME = "trees.bin";
  private static final String FIRST_TREE = "firstTree";
  private static final int NODE_BYTES = 2 * Integer.BYTES + Double.BYTES;

  private final Folder folder;
  private final List<Tree> trees = new ArrayList<>();

  TreeFile(Folder folder) {
    this.folder = folder;
  }

  /** Keeps the forest's trees for the binary file, and returns the rest of the forest as JSON. */
  JsonObject store(ForestPredictor forest) {
    JsonObject json = Json.GSON.toJsonTree(forest.withTrees(List.of())).getAsJsonObject();
    if (!trees.isEmpty()) {
      json.addProperty(FIRST_TREE, trees.size());
    }
    trees.addAll(forest.trees());
    return json;
  }

  ForestPredictor restore(JsonObject json) {
    ForestPredictor forest = Json.GSON.fromJson(json, ForestPredictor.class);
    int first = json.has(FIRST_TREE) ? json.get(FIRST_TREE).getAsInt() : 0;
    try {
      if (trees.isEmpty() && forest.weights().length > 0) {
        read();
      }
      List<Tree> own = trees.subList(first, first + forest.weights().length);
      own.forEach(tree -> check(tree, forest.inputSize()));
      return forest.withTrees(own);
    } catch (IOException | RuntimeException e) {
      throw StageFiles.damaged(folder, NAME, e);
    }
  }

  /** Writes the trees of all the forests that were stored, if there are any. */
  void write() throws IOException {
    if (trees.isEmpty()) {
      return;
    }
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
    folder.write(NAME, bytes.array());
  }

  private void read() throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(folder.read(NAME));
    while (bytes.hasRemaining()) {
      int nodes = Objects.checkIndex(bytes.getInt() - 1, bytes.remaining() / NODE_BYTES) + 1;
      Tree tree = new Tree(new int[nodes], new int[nodes], new double[nodes]);
      Arrays.setAll(tree.columns(), node -> bytes.getInt());
      Arrays.setAll(tree.lefts(), node -> bytes.getInt());
      Arrays.setAll(tree.values(), node -> bytes.getDouble());
      trees.add(tree);
    }
  }

  private static void check(Tree tree, int inputSize) {
    int nodes = tree.columns().length;
    for (int node = 0; node < nodes; node++) {
      if (tree.columns()[node] >= 0
          && (tree.columns()[node] >= inputSize
              || tree.lefts()[node] <= node
              || tree.lefts()[node] >= nodes - 1)) {
        throw new JsonParseException("a node points outside its tree");
      }
    }
  }
}
