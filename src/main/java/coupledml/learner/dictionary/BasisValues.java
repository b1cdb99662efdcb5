package coupledml.learner.dictionary;

import coupledml.math.Blas;
import java.util.Arrays;
import java.util.List;

/**
 * The values of a basis on one block of rows, each times the square root of its row's weight. The
 * arrays are reused for every block.
 */
final class BasisValues {
  /**
   * The values by function and then row. If the number of functions is odd, a last one of zeros is
   * added.
   */
  final double[][] byPosition;

  /** The same values by row and then function. */
  final double[][] byRow;

  private final AtomGram.Basis basis;
  private final List<AtomValues> teachers;
  private final AtomValues ofF;
  private final AtomValues ofG;
  private final double[] roots = new double[AtomValues.RUN];

  BasisValues(AtomGram.Basis basis) {
    int even = (basis.size() + 1) / 2 * 2;
    this.byPosition = new double[even][AtomValues.RUN];
    this.byRow = new double[AtomValues.RUN][even];
    this.basis = basis;
    this.teachers =
        basis.teachers().stream()
            .map(
                teacher ->
                    AtomValues.exact(teacher.function().atoms(), teacher.to() - teacher.from()))
            .toList();
    this.ofF = AtomValues.rounded(basis.ofF(), basis.xSize());
    this.ofG = AtomValues.rounded(basis.ofG(), basis.zSize());
  }

  /** Evaluates the basis on a block of {@link RowBlocks}, and returns the number of its rows. */
  int load(double[][] block) {
    double[] weights = block[block.length - 1];
    int count = weights.length;
    double[] values = new double[count];
    Arrays.fill(values, 1);
    for (int i = 0; i < count; i++) {
      roots[i] = Math.sqrt(weights[i]);
    }
    store(AtomGram.ONE, values, count);
    for (int t = 0; t < teachers.size(); t++) {
      TeacherFit teacher = basis.teachers().get(t);
      Arrays.fill(values, teacher.function().intercept());
      teachers
          .get(t)
          .evaluate(
              Arrays.copyOfRange(block, teacher.from(), teacher.to()),
              0,
              count,
              (atom, found, from, rows) ->
                  Blas.addScaled(values, teacher.function().coefficients()[atom], found, 0, rows));
      store(AtomGram.FIRST_TEACHER + t, values, count);
    }
    ofF.evaluate(
        block, 0, count, (atom, found, from, rows) -> store(basis.firstOfF() + atom, found, rows));
    ofG.evaluate(
        block, 0, count, (atom, found, from, rows) -> store(basis.firstOfG() + atom, found, rows));
    return count;
  }

  private void store(int position, double[] values, int count) {
    double[] stored = byPosition[position];
    for (int i = 0; i < count; i++) {
      stored[i] = values[i] * roots[i];
    }
    for (int i = 0; i < count; i++) {
      byRow[i][position] = stored[i];
    }
  }
}
