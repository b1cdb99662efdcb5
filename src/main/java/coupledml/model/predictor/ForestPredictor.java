package coupledml.model.predictor;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A weighted sum of trees. Its fields are its stored keys. */
public final class ForestPredictor implements BlockPredictor {
  private static final long serialVersionUID = 1L;

  /** The limit on rows × features that are held as dense arrays while the trees are walked. */
  private static final int VALUES_AT_ONCE = 1 << 15;

  private final List<Tree> trees;
  private final double[] weights;
  private final double[] importances;

  // The masks are built at the first prediction. They are larger than the trees, so they are softly
  // referenced. If several threads build them at once, all get the same result.
  private transient volatile @Nullable SoftReference<LeafMasks> masks;
  private transient volatile boolean mustWalk;

  /** The importances are each column's share of the reduction in squared error. */
  public ForestPredictor(List<Tree> trees, double[] weights, double[] importances) {
    this.trees = List.copyOf(trees);
    this.weights = weights;
    this.importances = importances;
  }

  public List<Tree> trees() {
    return trees;
  }

  public double[] weights() {
    return weights;
  }

  public double[] importances() {
    return importances;
  }

  public static ForestPredictor averaging(List<Tree> trees, double[] importances) {
    return new ForestPredictor(
        trees,
        DoubleStream.generate(() -> 1.0 / trees.size()).limit(trees.size()).toArray(),
        importances);
  }

  public ForestPredictor withTrees(List<Tree> others) {
    return new ForestPredictor(others, weights, importances);
  }

  @Override
  public int inputSize() {
    return importances.length;
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    LeafMasks ready = mustWalk ? null : masks();
    return new double[][] {ready == null ? walk(rows) : ready.predict(rows, inputSize())};
  }

  private @Nullable LeafMasks masks() {
    SoftReference<LeafMasks> kept = masks;
    LeafMasks ready = kept == null ? null : kept.get();
    if (ready == null) {
      ready = LeafMasks.of(this);
      mustWalk = ready == null;
      masks = new SoftReference<>(ready);
    }
    return ready;
  }

  /** Sends many rows down the same trees before the next trees are read from memory. */
  private double[] walk(InputBlock rows) {
    double[] sums = new double[rows.size()];
    int rowsAtOnce = Math.min(rows.size(), 1 + VALUES_AT_ONCE / (1 + inputSize()));
    double[][] dense = new double[rowsAtOnce][inputSize()];
    for (int first = 0; first < sums.length; first += rowsAtOnce) {
      int count = Math.min(rowsAtOnce, sums.length - first);
      for (int i = 0; i < count; i++) {
        rows.row(first + i).copyTo(dense[i], 0);
      }
      int t = 0;
      for (; t + 4 <= weights.length && inputSize() > 0; t += 4) {
        for (int i = 0; i < count; i++) {
          sums[first + i] = plusFourTrees(sums[first + i], t, dense[i]);
        }
      }
      for (; t < weights.length; t++) {
        for (int i = 0; i < count; i++) {
          sums[first + i] += weights[t] * trees.get(t).predict(dense[i]);
        }
      }
    }
    return sums;
  }

  /**
   * Walks the four trees from {@code t} on at once, so that the CPU overlaps their memory reads.
   */
  private double plusFourTrees(double sum, int t, double[] row) {
    Tree a = trees.get(t);
    Tree b = trees.get(t + 1);
    Tree c = trees.get(t + 2);
    Tree d = trees.get(t + 3);
    int i = 0;
    int j = 0;
    int k = 0;
    int l = 0;
    while ((a.columns()[i] & b.columns()[j] & c.columns()[k] & d.columns()[l]) >= 0) {
      i = a.next(i, row);
      j = b.next(j, row);
      k = c.next(k, row);
      l = d.next(l, row);
    }
    return sum
        + weights[t] * a.values()[i]
        + weights[t + 1] * b.values()[j]
        + weights[t + 2] * c.values()[k]
        + weights[t + 3] * d.values()[l];
  }
}
