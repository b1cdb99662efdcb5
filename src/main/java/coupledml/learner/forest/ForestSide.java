package coupledml.learner.forest;

import coupledml.engine.select.Alternation;
import coupledml.engine.tree.TreeGrower;
import java.util.BitSet;
import java.util.List;

/**
 * Either side of the alternation, as forests on a binned table.
 *
 * @param labelsOnly the settings of a forest that learns from the labels alone. It has few rows, so
 *     it can afford more trees.
 */
record ForestSide(
    ForestRunner runner, BitSet heldOut, ForestSettings settings, ForestSettings labelsOnly)
    implements Alternation.Side<List<TreeGrower.Grown>, double[]> {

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
    double[] sums = runner.table().squaredDifferences(f, g);
    return sums[0] / sums[1];
  }
}
