package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A weighted sum of trees. Its fields are its stored keys. */
public final class ForestPredictor implements Predictor {
  private static final long serialVersionUID = 1L;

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
  public double[] predict(RowVector x) {
    LeafMasks ready = mustWalk ? null : masks();
    return new double[] {ready == null ? walk(x.toArray()) : ready.predict(x.toArray())};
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

  private double walk(double[] row) {
    double sum = 0;
    int t = 0;
    // Walk four trees at once, so that the CPU overlaps their memory reads.
    for (; t + 4 <= weights.length && row.length > 0; t += 4) {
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
      sum =
          sum
              + weights[t] * a.values()[i]
              + weights[t + 1] * b.values()[j]
              + weights[t + 2] * c.values()[k]
              + weights[t + 3] * d.values()[l];
    }
    for (; t < weights.length; t++) {
      sum += weights[t] * trees.get(t).predict(row);
    }
    return sum;
  }
}
