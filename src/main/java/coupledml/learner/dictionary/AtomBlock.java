package coupledml.learner.dictionary;

import static coupledml.math.Blas.multiplyAdd;

import coupledml.math.Blas;
import coupledml.model.Atom;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The values of some atoms on some rows of one segment. They are stored row by row, because the JIT
 * compiler vectorises a loop across atoms but not a sum along rows.
 *
 * <p>The speed of a scan is limited by memory traffic, so values should be small. Floats will not
 * do: nearly dependent atoms need sums in double precision, and Java 17 converts floats one at a
 * time. So if the values are multiples of {@link AtomValues#GRID}, two rows are packed into one
 * double. The first row's value is its whole part and the second row's is its fraction, and
 * rounding separates them exactly.
 *
 * @param lines each holds the atoms' values on one row, or on two rows if packed
 * @param from the table's row at which the block starts
 * @param norms each atom's weighted sum of squares
 */
record AtomBlock(double[][] lines, boolean packed, int from, int rows, double[] norms)
    implements Serializable {
  // The factors that turn a packed double's whole part, and its fraction of at most a quarter, back
  // into values.
  private static final double WHOLE = AtomValues.GRID;
  private static final double FRACTION = 4;

  // Few enough lines to stay in the CPU cache while they are multiplied by every vector.
  private static final int CACHED_LINES = 32;

  static AtomBlock of(ColumnTable table, List<Atom> atoms, int width, int from, int to) {
    boolean packed = atoms.stream().allMatch(AtomValues::isOnGrid);
    // A packed scan takes four rows at a time.
    double[][] lines = new double[packed ? (to - from + 3) / 4 * 2 : to - from][atoms.size()];
    double[] norms = new double[atoms.size()];
    AtomValues.rounded(atoms, width)
        .evaluate(
            table.columns(),
            from,
            to,
            (atom, values, start, count) -> {
              if (packed) {
                pack(values, count, lines, (start - from) / 2, atom);
              } else {
                for (int i = 0; i < count; i++) {
                  lines[start - from + i][atom] = values[i];
                }
              }
              norms[atom] += sumOfSquares(values, count, table.weights(), start);
            });
    return new AtomBlock(lines, packed, from, to - from, norms);
  }

  private static void pack(double[] values, int count, double[][] lines, int line, int atom) {
    for (int i = 0; i < count / 2; i++) {
      lines[line + i][atom] = values[2 * i] / WHOLE + values[2 * i + 1] / FRACTION;
    }
    if (count % 2 == 1) {
      lines[line + count / 2][atom] = values[count - 1] / WHOLE;
    }
  }

  /**
   * Returns the weighted sum of squares. It keeps two sums, so that an addition need not wait for
   * the one before it.
   */
  private static double sumOfSquares(double[] values, int count, double[] weights, int at) {
    double even =
        count % 2 == 0 ? 0 : weights[at + count - 1] * values[count - 1] * values[count - 1];
    double odd = 0;
    for (int i = 0; i < count - 1; i += 2) {
      even += weights[at + i] * values[i] * values[i];
      odd += weights[at + i + 1] * values[i + 1] * values[i + 1];
    }
    return even + odd;
  }

  /**
   * Evaluates other atoms on this block's rows, and returns their weighted inner products with each
   * atom of the block.
   */
  double[][] withAtoms(ColumnTable table, List<InnerProducts.Sided> others) {
    double[][] vectors = new double[others.size()][rows];
    double[] weights = table.weights();
    AtomValues.rounded(others)
        .evaluate(
            table.columns(),
            from,
            from + rows,
            (atom, values, start, count) -> {
              for (int i = 0; i < count; i++) {
                vectors[atom][start - from + i] = values[i] * weights[start + i];
              }
            });
    return products(vectors);
  }

  /**
   * Returns the dot product of each vector with each atom, over this block's rows. A vector has an
   * entry for every row of the table.
   */
  double[][] withVectors(double[][] vectors) {
    return products(
        Arrays.stream(vectors)
            .map(vector -> Arrays.copyOfRange(vector, from, from + rows))
            .toArray(double[][]::new));
  }

  private double[][] products(double[][] vectors) {
    double[][] sums = new double[vectors.length + 1][norms.length];
    for (int start = 0; start < lines.length; start += CACHED_LINES) {
      int end = Math.min(lines.length, start + CACHED_LINES);
      for (int k = 0; k < vectors.length; k += 2) {
        double[] u = vectors[k];
        double[] v = vectors[Math.min(k + 1, vectors.length - 1)];
        if (packed) {
          for (int line = start; line < end; line += 2) {
            addPacked(sums[k], u, sums[k + 1], v, line);
          }
        } else {
          Blas.addCombinations(sums[k], u, sums[k + 1], v, lines, start, end, norms.length);
        }
      }
    }
    return Arrays.copyOf(sums, vectors.length);
  }

  private void addPacked(double[] first, double[] u, double[] second, double[] v, int line) {
    double[] ab = lines[line];
    double[] cd = lines[line + 1];
    double ua = entry(u, 2 * line) * WHOLE;
    double ub = entry(u, 2 * line + 1) * FRACTION;
    double uc = entry(u, 2 * line + 2) * WHOLE;
    double ud = entry(u, 2 * line + 3) * FRACTION;
    double va = entry(v, 2 * line) * WHOLE;
    double vb = entry(v, 2 * line + 1) * FRACTION;
    double vc = entry(v, 2 * line + 2) * WHOLE;
    double vd = entry(v, 2 * line + 3) * FRACTION;
    for (int j = 0; j < ab.length; j++) {
      double a = Math.rint(ab[j]);
      double b = ab[j] - a;
      double c = Math.rint(cd[j]);
      double d = cd[j] - c;
      first[j] =
          multiplyAdd(ud, d, multiplyAdd(uc, c, multiplyAdd(ub, b, multiplyAdd(ua, a, first[j]))));
      second[j] =
          multiplyAdd(vd, d, multiplyAdd(vc, c, multiplyAdd(vb, b, multiplyAdd(va, a, second[j]))));
    }
  }

  private double entry(double[] vector, int row) {
    return row < rows ? vector[row] : 0;
  }
}
