package coupledml.learner.dictionary;

import coupledml.BadInputException;
import coupledml.math.Blas;
import coupledml.model.Atom;
import coupledml.model.encoding.Cells;
import coupledml.model.predictor.Atoms;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates atoms on rows that are stored column by column. For the built-in atoms this is a matrix
 * product, which is taken over one short run of rows at a time so that the rows stay in the
 * processor's cache.
 */
final class AtomValues {
  /** The number of rows in a run. */
  static final int RUN = 256;

  /**
   * Rounded values are multiples of this step, which is the precision of a float just below one
   * half.
   */
  static final double GRID = 0x1p-25;

  // Adding this and taking it off again rounds a number to the grid.
  private static final double ROUNDER = 0x1.8p52 * GRID;

  // Below e⁻²⁰ every value rounds to zero.
  private static final double LEAST_EXPONENT = -20;

  /**
   * Receives one atom's values on {@code count} rows, starting at the row {@code from}. The array
   * is reused afterwards.
   */
  interface Sink {
    void accept(int atom, double[] values, int from, int count);
  }

  private final List<Atom> atoms;
  private final int[] widths;
  private final int width;
  private final boolean rounded;
  private final double[][] directions;
  private final double[] squaredLengths;

  private AtomValues(List<InnerProducts.Sided> sided, boolean rounded) {
    this.atoms = sided.stream().map(InnerProducts.Sided::atom).toList();
    this.widths = sided.stream().mapToInt(InnerProducts.Sided::width).toArray();
    this.width = Arrays.stream(widths).max().orElse(0);
    this.rounded = rounded;
    this.directions = atoms.stream().map(AtomValues::direction).toArray(double[][]::new);
    this.squaredLengths = Arrays.stream(directions).mapToDouble(d -> Blas.dot(d, d)).toArray();
  }

  /**
   * Returns an evaluator that gives the same values as a saved model.
   *
   * @param width the number of leading columns that the atoms read
   */
  static AtomValues exact(List<Atom> atoms, int width) {
    return new AtomValues(sided(atoms, width), false);
  }

  /**
   * Returns an evaluator for selection. It rounds the values of RBF atoms to the grid, so that
   * every path picks the same atoms.
   */
  static AtomValues rounded(List<Atom> atoms, int width) {
    return rounded(sided(atoms, width));
  }

  static AtomValues rounded(List<InnerProducts.Sided> atoms) {
    return new AtomValues(atoms, true);
  }

  private static List<InnerProducts.Sided> sided(List<Atom> atoms, int width) {
    return atoms.stream().map(atom -> new InnerProducts.Sided(atom, width)).toList();
  }

  /** Returns whether the atom's rounded values are multiples of {@link #GRID} between 0 and 1. */
  static boolean isOnGrid(Atom atom) {
    return atom instanceof Atoms.Radial radial && radial.gamma() >= 0;
  }

  private static double[] direction(Atom atom) {
    if (atom instanceof Atoms.Radial radial) {
      return radial.centre();
    }
    return atom instanceof Atoms.Projection projection ? projection.direction() : new double[0];
  }

  /** Passes every atom's values on the rows in [from, to) to the sink, one run at a time. */
  void evaluate(double[][] columns, int from, int to, Sink sink) {
    int length = Math.min(RUN, to - from);
    double[][] run = new double[width][length];
    // For each number of leading columns that some atom reads, the rows' squared lengths over those
    // columns.
    double[][] squares = new double[width + 1][];
    Arrays.stream(widths).distinct().forEach(used -> squares[used] = new double[length]);
    double[] sums = new double[length];
    double[][] pair = new double[2][length];
    for (int start = from; start < to; start += RUN) {
      int count = Math.min(RUN, to - start);
      Arrays.fill(sums, 0);
      for (int j = 0; j < width; j++) {
        System.arraycopy(columns[j], start, run[j], 0, count);
        addSquares(sums, run[j], count);
        if (squares[j + 1] != null) {
          System.arraycopy(sums, 0, squares[j + 1], 0, count);
        }
      }
      for (int a = 0; a < atoms.size(); ) {
        int end = a + project(a, run, count, pair);
        for (int k = 0; a < end; a++, k++) {
          finish(a, run, squares[widths[a]], pair[k], count);
          sink.accept(a, pair[k], start, count);
        }
      }
    }
  }

  private static void addSquares(double[] squares, double[] column, int count) {
    for (int i = 0; i < count; i++) {
      squares[i] += column[i] * column[i];
    }
  }

  /**
   * Projects the run's rows on an atom's direction, and also on the next atom's if that has the
   * same length. Returns the number of atoms that were handled.
   */
  private int project(int atom, double[][] run, int count, double[][] pair) {
    double[] u = directions[atom];
    boolean both = atom + 1 < directions.length && directions[atom + 1].length == u.length;
    Arrays.fill(pair[0], 0);
    Arrays.fill(pair[1], 0);
    Blas.addCombinations(
        pair[0], u, pair[1], both ? directions[atom + 1] : u, run, 0, u.length, count);
    return both ? 2 : 1;
  }

  /** Turns the projections into the atom's values. */
  private void finish(int position, double[][] run, double[] squares, double[] values, int count) {
    Atom atom = atoms.get(position);
    if (atom instanceof Atoms.Coordinate coordinate) {
      System.arraycopy(run[coordinate.column()], 0, values, 0, count);
    } else if (atom instanceof Atoms.Radial radial) {
      exponents(values, squares, squaredLengths[position], radial.gamma(), count);
      if (rounded && isOnGrid(atom)) {
        clamp(values, count);
        exponentialsOnGrid(values, count);
      } else {
        for (int i = 0; i < count; i++) {
          values[i] = Math.exp(values[i]);
        }
      }
    } else if (!(atom instanceof Atoms.Projection)) {
      for (int i = 0; i < count; i++) {
        values[i] = finiteValue(atom, widths[position], run, i);
      }
    }
  }

  private static void exponents(
      double[] values, double[] squares, double square, double gamma, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = -gamma * (squares[i] + square - 2 * values[i]);
    }
  }

  private static void clamp(double[] exponents, int count) {
    for (int i = 0; i < count; i++) {
      exponents[i] = Math.min(0, Math.max(LEAST_EXPONENT, exponents[i]));
    }
  }

  /**
   * Replaces each exponent by its exponential, rounded to the grid. It evaluates Taylor's series at
   * a 32nd of the exponent, and squares the result five times. That is within 10⁻¹¹ before the
   * rounding, and unlike {@link Math#exp} it vectorises.
   */
  private static void exponentialsOnGrid(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      double t = values[i] * (1.0 / 32);
      double tail = 1.0 / 24 + t * (1.0 / 120 + t * (1.0 / 720 + t * (1.0 / 5040)));
      values[i] = 1 + t * (1 + t * (0.5 + t * (1.0 / 6 + t * tail)));
    }
    for (int i = 0; i < count; i++) {
      double power = values[i] * values[i];
      power *= power;
      power *= power;
      power *= power;
      values[i] = (power * power + ROUNDER) - ROUNDER;
    }
  }

  private static double finiteValue(Atom atom, int width, double[][] run, int row) {
    double[] cells = new double[width];
    Arrays.setAll(cells, j -> run[j][row]);
    double value = atom.value(cells);
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          "The atom "
              + Cells.quote(atom)
              + " has the value "
              + value
              + " on a row. Make every atom finite.");
    }
    return value;
  }
}
