package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A weighted sum of trees.
 *
 * @param importances each column's share of the reduction in squared error
 */
public record ForestPredictor(List<Tree> trees, double[] weights, double[] importances)
    implements Predictor {

  public ForestPredictor {
    trees = List.copyOf(trees);
  }

  /** The mean of the trees. */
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
    double[] row = x.toArray();
    double sum = 0;
    int t = 0;
    // Four trees descend together, so that each one's wait for memory serves the others.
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
    return new double[] {sum};
  }
}
