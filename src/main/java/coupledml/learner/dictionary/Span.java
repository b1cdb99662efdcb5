package coupledml.learner.dictionary;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The atoms that one run has chosen for f or for g, with an incremental Cholesky factor of their
 * Gram matrix.
 *
 * <p>For every atom of the dictionary, it also keeps the coordinates within the chosen atoms' span
 * and the squared length outside it. With k chosen atoms and a dictionary of D, finding the best
 * next atom then costs O(k·D) once the inner products are known.
 */
final class Span {
  // An atom is skipped if under a thousandth of its length lies outside the span; this is the
  // square of that share. A Gram matrix squares the rounding errors, and such an atom would need a
  // huge coefficient anyway.
  private static final double DEPENDENT = 1e-6;
  private static final double TIE = 1e-9;

  private final GramColumns gram;
  private final double[] segmentWeights;
  private final double[] norms;
  private final double[] outside;
  private final List<Integer> atoms = new ArrayList<>();
  private final List<Double> diagonal = new ArrayList<>();
  private final List<double[]> coordinates = new ArrayList<>();
  // Each atom's inner product with the residual, as the last step found it.
  private double[] lastLeft = new double[0];
  private @Nullable Span leader;
  // What a span on a sample adds to its own figures to match those of its leader.
  private final double[] leftCorrection;
  private final double[] outsideCorrection;

  /** A least-squares fit on the span, and its squared norm. */
  record Fitted(double[] coefficients, double squaredNorm) {}

  Span(GramColumns gram, double[] segmentWeights) {
    this.gram = gram;
    this.segmentWeights = segmentWeights;
    this.norms = combine(gram.norms(), segmentWeights);
    this.outside = norms.clone();
    this.leftCorrection = new double[norms.length];
    this.outsideCorrection = new double[norms.length];
  }

  /** Adds up the segments' arrays, each times its weight. */
  static double[] combine(double[][] bySegment, double[] weights) {
    double[] sum = new double[bySegment[0].length];
    for (int s = 0; s < weights.length; s++) {
      Blas.addScaled(sum, weights[s], bySegment[s], 0, sum.length);
    }
    return sum;
  }

  List<Integer> atoms() {
    return atoms;
  }

  /**
   * Makes this span, which is on a sample of the rows, predict the next atoms of the span on all
   * rows. It first takes the leader's atoms. The sampling errors that it has at the leader's last
   * step change little in the next few steps, so it then corrects for them.
   */
  void follow(Span onAllRows) {
    leader = onAllRows;
  }

  /**
   * Adds the atom that lowers the error most after refitting, unless all atoms already lie in the
   * span, and returns the new fit. Ties go to the lowest index.
   *
   * @param target every atom's inner product with the values that are to be fitted
   */
  Fitted extend(double[] target) {
    catchUp();
    double[] left = target.clone();
    double[] along = new double[atoms.size() + 1];
    for (int k = 0; k < atoms.size(); k++) {
      along[k] = left[atoms.get(k)] / diagonal.get(k);
      Blas.addScaled(left, -along[k], coordinates.get(k), 0, left.length);
    }
    lastLeft = left;
    int best = next(left);
    if (best >= 0) {
      along[atoms.size()] = left[best] / Math.sqrt(outside[best]);
      diagonal.add(Math.sqrt(outside[best]));
      atoms.add(best);
    }
    double[] coefficients = new double[atoms.size()];
    for (int k = coefficients.length - 1; k >= 0; k--) {
      double sum = along[k];
      for (int i = k + 1; i < coefficients.length; i++) {
        sum -= factor(k, i) * coefficients[i];
      }
      coefficients[k] = sum / factor(k, k);
    }
    return new Fitted(coefficients, Blas.dot(along, along));
  }

  /** Returns the atom to add, given each atom's inner product with the residual, or -1 for none. */
  private int next(double[] left) {
    if (leader != null && atoms.size() < leader.atoms.size()) {
      if (atoms.size() == leader.atoms.size() - 1) {
        for (int j = 0; j < left.length; j++) {
          leftCorrection[j] = leader.lastLeft[j] - left[j];
          outsideCorrection[j] = leader.outside[j] - outside[j];
        }
      }
      int taken = leader.atoms.get(atoms.size());
      if (isIndependent(taken)) {
        return taken;
      }
    }
    int best = -1;
    double bestGain = -1;
    for (int j = 0; j < left.length; j++) {
      double product = left[j] + leftCorrection[j];
      double gain = product * product / (outside[j] + outsideCorrection[j]);
      if (isIndependent(j) && gain > bestGain * (1 + TIE)) {
        best = j;
        bestGain = gain;
      }
    }
    return best;
  }

  private boolean isIndependent(int atom) {
    return outside[atom] > DEPENDENT * norms[atom];
  }

  /**
   * Orthogonalises every atom against the last one chosen. This waits until the next step, because
   * that atom's inner products are scanned only after it is chosen.
   */
  private void catchUp() {
    if (coordinates.size() == atoms.size()) {
      return;
    }
    int atom = atoms.get(coordinates.size());
    double[] column = combine(gram.column(atom), segmentWeights);
    coordinates.forEach(
        earlier -> Blas.addScaled(column, -earlier[atom], earlier, 0, column.length));
    double length = diagonal.get(coordinates.size());
    for (int j = 0; j < column.length; j++) {
      column[j] /= length;
      outside[j] -= column[j] * column[j];
    }
    outside[atom] = 0;
    coordinates.add(column);
  }

  private double factor(int row, int column) {
    return row == column ? diagonal.get(row) : coordinates.get(row)[atoms.get(column)];
  }

  /**
   * Returns the intercept and the coefficients of a ridge regression on the first {@code count}
   * chosen atoms. The penalty applies to atoms scaled to a mean square of one.
   *
   * @param targetSum the weighted sum of the values that are to be fitted
   */
  double[] ridge(int count, double[] target, double targetSum, double totalWeight, double penalty) {
    double[] sums = combine(gram.withOnes(), segmentWeights);
    double[][] system = new double[count + 1][count + 1];
    double[] rightSide = new double[count + 1];
    system[0][0] = totalWeight;
    rightSide[0] = targetSum;
    for (int a = 0; a < count; a++) {
      system[0][a + 1] = sums[atoms.get(a)];
      system[a + 1][a + 1] = penalty * norms[atoms.get(a)] / totalWeight;
      rightSide[a + 1] = target[atoms.get(a)];
      for (int b = a; b < count; b++) {
        for (int k = 0; k <= a; k++) {
          system[a + 1][b + 1] += factor(k, a) * factor(k, b);
        }
      }
    }
    return Cholesky.of(system).solve(rightSide);
  }
}
