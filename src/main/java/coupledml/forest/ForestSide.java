package coupledml.forest;

import coupledml.math.Iteration;
import coupledml.model.predictor.ForestPredictor;
import coupledml.select.Alternation;
import coupledml.select.LossWeights;
import coupledml.tree.BinnedTable;
import coupledml.tree.Bins;
import coupledml.tree.TreeGrower;
import java.util.BitSet;
import java.util.List;

/**
 * Either side of the alternation, as forests on a binned table.
 *
 * @param labelsOnly the shape of a forest that learns from labels alone, which is cheap to make
 *     large
 */
record ForestSide(
    ForestRunner runner, BitSet heldOut, ForestSettings settings, ForestSettings labelsOnly)
    implements Alternation.Side<List<TreeGrower.Grown>, double[]> {

  /** Runs the alternation, and returns f with thresholds in place of bins. */
  Alternation.Result<ForestPredictor, double[]> alternate(
      LossWeights terms, Iteration iteration, Bins bins) {
    Alternation.Result<List<TreeGrower.Grown>, double[]> result =
        Alternation.run(this, this, terms, iteration);
    return result.withStudent(bins.averaging(result.student()));
  }

  @Override
  public List<TreeGrower.Grown> fit(Alternation.Targets<double[]> targets) {
    return runner.grow(
        new Bagging(targets, heldOut, targets.other() == null ? labelsOnly : settings));
  }

  @Override
  public double[] predict(List<TreeGrower.Grown> forest) {
    return runner.predict(forest.stream().map(TreeGrower.Grown::tree).toList());
  }

  @Override
  public double disagreement(double[] f, double[] g) {
    BinnedTable table = runner.table();
    double weight = 0;
    double sum = 0;
    for (int row = table.labeled(); row < table.rows(); row++) {
      weight += table.weights()[row];
      sum += table.weights()[row] * (f[row] - g[row]) * (f[row] - g[row]);
    }
    return sum / weight;
  }
}
