package coupledml.learner.forest;

import java.io.Serializable;

/**
 * The size and randomness of each forest.
 *
 * @param leafRows the fewest rows in a leaf, whatever their weights
 * @param subset how many columns a node tries, in the syntax of MLlib's {@code
 *     featureSubsetStrategy}
 */
public record ForestSettings(int trees, int depth, int leafRows, String subset, long seed)
    implements Serializable {

  /**
   * Returns the settings of a single tree that tries every column, and may split down to single
   * rows.
   */
  public static ForestSettings ofDepth(int depth) {
    return new ForestSettings(1, depth, 1, "all", 0);
  }

  public ForestSettings withTrees(int trees) {
    return new ForestSettings(trees, depth, leafRows, subset, seed);
  }

  public ForestSettings withLeafRows(int leafRows) {
    return new ForestSettings(trees, depth, leafRows, subset, seed);
  }

  public ForestSettings withSubset(String subset) {
    return new ForestSettings(trees, depth, leafRows, subset, seed);
  }

  public ForestSettings withSeed(long seed) {
    return new ForestSettings(trees, depth, leafRows, subset, seed);
  }

  public static boolean isSubset(String text) {
    return text.matches("auto|all|onethird|sqrt|log2|[1-9]\\d{0,8}|1\\.0|0?\\.\\d*[1-9]\\d*");
  }

  int columnsPerNode(int columns) {
    double count =
        switch (subset) {
          case "all" -> columns;
          case "auto", "onethird" -> columns / 3.0;
          case "sqrt" -> Math.sqrt(columns);
          case "log2" -> Math.log(columns) / Math.log(2);
          default -> Double.parseDouble(subset) * (subset.contains(".") ? columns : 1);
        };
    return (int) Math.max(1, Math.min(columns, Math.ceil(count)));
  }
}
