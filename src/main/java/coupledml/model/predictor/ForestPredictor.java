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
    for (int t = 0; t < weights.length; t++) {
      sum += weights[t] * trees.get(t).predict(row);
    }
    return new double[] {sum};
  }
}
