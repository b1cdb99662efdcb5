package coupledml.forest;

import coupledml.math.Kernels;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Tree;
import coupledml.solve.Alternation;
import coupledml.solve.Terms;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The alternation's two fits on a binned table.
 *
 * @param labelsOnly the shape of a forest that learns from labels alone, which is cheap to make
 *     large
 */
record BinnedSides(
    Nursery nursery,
    Terms terms,
    BitSet heldOut,
    ForestSettings settings,
    ForestSettings labelsOnly)
    implements Alternation.Sides<BinnedSides.Forest> {

  /** Grown trees, whose predictions are worked out when first needed. */
  static final class Forest {
    private final Nursery nursery;
    private final List<TreeGrower.Grown> grown;
    private double @Nullable [] predictions;

    Forest(Nursery nursery, List<TreeGrower.Grown> grown) {
      this.nursery = nursery;
      this.grown = grown;
    }

    List<Tree> trees() {
      return grown.stream().map(TreeGrower.Grown::tree).toList();
    }

    double[] predictions() {
      if (predictions == null) {
        predictions = nursery.predict(trees());
      }
      return predictions;
    }

    ForestPredictor unbinned(Bins bins) {
      double[] importances = new double[bins.xSize()];
      grown.forEach(
          tree ->
              Kernels.addScaled(
                  importances, 1.0 / grown.size(), tree.importances(), 0, importances.length));
      return ForestPredictor.averaging(trees().stream().map(bins::unbinned).toList(), importances);
    }
  }

  @Override
  public Forest fitStudent(@Nullable Forest teacher) {
    return fit(false, teacher);
  }

  @Override
  public Forest fitTeacher(@Nullable Forest student) {
    return fit(true, student);
  }

  private Forest fit(boolean teacher, @Nullable Forest other) {
    return new Forest(
        nursery,
        nursery.grow(
            new Lesson(teacher, terms, heldOut, other == null ? null : other.predictions()),
            other == null ? labelsOnly : settings));
  }

  @Override
  public double disagreement(Forest student, Forest teacher) {
    BinnedTable table = nursery.table();
    double[] f = student.predictions();
    double[] g = teacher.predictions();
    double weight = 0;
    double sum = 0;
    for (int row = table.labeled(); row < table.rows(); row++) {
      weight += table.weights()[row];
      sum += table.weights()[row] * (f[row] - g[row]) * (f[row] - g[row]);
    }
    return sum / weight;
  }
}
