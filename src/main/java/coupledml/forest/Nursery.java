package coupledml.forest;

import coupledml.model.predictor.Tree;
import java.util.List;
import java.util.stream.IntStream;

/** Where the forests of one binned table are grown and evaluated. */
interface Nursery {

  BinnedTable table();

  List<TreeGrower.Grown> grow(Lesson lesson, ForestSettings settings);

  /** The forest's prediction for every row of the table. */
  double[] predict(List<Tree> trees);

  /** On the calling thread, for a task that runs a whole alternation. */
  record Local(BinnedTable table) implements Nursery {
    @Override
    public List<TreeGrower.Grown> grow(Lesson lesson, ForestSettings settings) {
      return IntStream.range(0, settings.trees())
          .mapToObj(new TreeGrower(table, lesson, settings)::grow)
          .toList();
    }

    @Override
    public double[] predict(List<Tree> trees) {
      return table.predict(trees, 0, table.rows());
    }
  }
}
