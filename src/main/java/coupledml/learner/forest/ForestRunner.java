package coupledml.learner.forest;

import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.TreeGrower;
import coupledml.model.predictor.Tree;
import java.util.List;

/** Where the forests of one binned table are grown and evaluated. */
interface ForestRunner {

  BinnedTable table();

  List<TreeGrower.Grown> grow(Bagging bagging);

  /** Returns the forest's prediction for every row of the table. */
  double[] predict(List<Tree> trees);

  /** Works on the calling thread, so that one Spark task can run a whole alternation. */
  record Local(BinnedTable table) implements ForestRunner {
    @Override
    public List<TreeGrower.Grown> grow(Bagging bagging) {
      return List.of(bagging.grow(table, 0, bagging.settings().trees()));
    }

    @Override
    public double[] predict(List<Tree> trees) {
      return table.predict(trees, 0, table.rows());
    }
  }
}
