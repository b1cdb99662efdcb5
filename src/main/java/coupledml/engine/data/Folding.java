package coupledml.engine.data;

import coupledml.math.Hashes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Assigns labeled rows to folds by their content, so that row order and partitioning do not matter.
 *
 * @param folds how many folds are wanted; 0 puts every row in fold 0
 */
public record Folding(int folds, boolean grouped, long seed) implements Serializable {

  /**
   * Returns a row's fold from its hash. This is used when there are too many labeled rows to assign
   * folds on the driver.
   */
  int byHash(DistinctRows.Drawn drawn) {
    long hash =
        isInGroup(drawn.row())
            ? Hashes.of(seed, drawn.row().group())
            : Hashes.of(seed, drawn.hash()) + drawn.copy();
    return Math.floorMod(hash, Math.max(1, folds));
  }

  private boolean isInGroup(Example row) {
    return grouped || row.group() != 0;
  }

  /**
   * Assigns rows to folds in turn, keeping each group together. The rows must be in hash order.
   * With {@code stratified}, they are sorted by label first, so each fold gets its share of each
   * class.
   */
  public int[] deal(List<Example> rows, boolean stratified) {
    Map<Long, List<Integer>> clusters = new TreeMap<>();
    for (int i = 0; i < rows.size(); i++) {
      long cluster = isInGroup(rows.get(i)) ? Hashes.of(seed, rows.get(i).group()) : i;
      clusters.computeIfAbsent(cluster, unused -> new ArrayList<>()).add(i);
    }
    List<List<Integer>> order = new ArrayList<>(clusters.values());
    if (stratified) {
      Map<Integer, Double> meanLabel = new HashMap<>();
      order.forEach(
          cluster ->
              meanLabel.put(
                  cluster.get(0),
                  cluster.stream().mapToDouble(i -> rows.get(i).label()).sum() / cluster.size()));
      order.sort(
          Comparator.comparingDouble(cluster -> meanLabel.getOrDefault(cluster.get(0), 0.0)));
    }
    int[] foldOf = new int[rows.size()];
    for (int turn = 0; turn < order.size(); turn++) {
      for (int row : order.get(turn)) {
        foldOf[row] = turn % Math.max(1, folds);
      }
    }
    return foldOf;
  }
}
