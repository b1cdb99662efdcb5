package coupledml.learner.dictionary;

import coupledml.BadInputException;
import coupledml.cluster.ScopedBroadcast;
import coupledml.math.Blas;
import coupledml.math.BlasGram;
import coupledml.math.Matrices;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Gram matrix, over all unlabeled rows, of the constant 1, the teachers, and the atoms of f and
 * g. Forward selection needs nothing else from those rows.
 *
 * <p>A pass broadcasts the atoms, evaluates them on one block of rows after another, and sums a
 * strip of the matrix. Nothing is cached, and nothing that is sent or kept grows with the number of
 * rows.
 */
final class AtomGram {
  /**
   * The index of the constant 1 in the matrix. The teachers follow it, then f's atoms, and then
   * g's.
   */
  static final int ONE = 0;

  static final int FIRST_TEACHER = 1;

  private static final long STRIP_ENTRIES = 4L << 20;
  private static final int CACHED_VALUES = 32_768;

  // The lower triangle of the matrix. Row i has at least i + 1 entries.
  private final double[][] triangle;

  /**
   * The functions whose inner products are summed. The atoms of f read the first {@code xSize}
   * columns, and those of g read all {@code zSize}.
   */
  record Basis(List<TeacherFit> teachers, List<Atom> ofF, int xSize, List<Atom> ofG, int zSize)
      implements Serializable {
    int firstOfF() {
      return FIRST_TEACHER + teachers.size();
    }

    int firstOfG() {
      return firstOfF() + ofF.size();
    }

    int size() {
      return firstOfG() + ofG.size();
    }
  }

  private AtomGram(double[][] triangle) {
    this.triangle = triangle;
  }

  /**
   * Sums the matrix, in one pass for every 32 MB of its triangle. A single pass is enough for about
   * 2,900 atoms.
   */
  static AtomGram of(RowBlocks rows, Basis basis) {
    requireRoom(basis);
    List<double[]> triangle = new ArrayList<>();
    try (ScopedBroadcast<Basis> shared = new ScopedBroadcast<>(rows.context(), basis)) {
      while (triangle.size() < basis.size()) {
        int from = triangle.size();
        int reach = (int) Math.sqrt((double) from * from + 2 * STRIP_ENTRIES);
        int to = Math.min(reach, basis.size() + 1) / 2 * 2;
        Collections.addAll(
            triangle,
            rows.summarise(blocks -> strip(blocks, shared.get(), from, to), AtomGram::plus));
      }
    }
    return new AtomGram(triangle.toArray(double[][]::new));
  }

  static boolean takesOnePass(int functions) {
    return (long) functions * functions < 2 * STRIP_ENTRIES;
  }

  /**
   * Computes the matrix for linear atoms. The pass sums only the products of the columns, from
   * which those of the atoms follow.
   */
  static AtomGram ofLinear(RowBlocks rows, Basis basis) {
    requireRoom(basis);
    List<Atom> columns =
        IntStream.range(0, basis.zSize()).<Atom>mapToObj(Atoms.Coordinate::new).toList();
    Basis plain = new Basis(basis.teachers(), List.of(), 0, columns, basis.zSize());
    AtomGram small = of(rows, plain);
    double[][] gram =
        IntStream.range(0, plain.size())
            .mapToObj(i -> small.products(i, 0, plain.size()))
            .toArray(double[][]::new);
    double[][] directions = new double[basis.size()][plain.size()];
    int first = basis.firstOfF();
    IntStream.range(0, first).forEach(i -> directions[i][i] = 1);
    List<Atom> atoms = Stream.concat(basis.ofF().stream(), basis.ofG().stream()).toList();
    for (int a = 0; a < atoms.size(); a++) {
      double[] direction =
          LinearProducts.direction(new InnerProducts.Sided(atoms.get(a), basis.zSize()));
      System.arraycopy(direction, 0, directions[first + a], first, direction.length);
    }
    return new AtomGram(
        IntStream.range(0, basis.size())
            .parallel()
            .mapToObj(
                i ->
                    Matrices.times(
                        directions, Matrices.times(gram, directions[i], gram.length), i + 1))
            .toArray(double[][]::new));
  }

  private static void requireRoom(Basis basis) {
    long heap = 4 * (Double.BYTES / 2L * basis.size() * basis.size());
    if (heap > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "On a table too large to broadcast, "
              + (basis.size() - basis.firstOfF())
              + " atoms need a driver heap of "
              + ((heap >> 20) + 1)
              + " MB. Raise the driver's memory, or lower dictionarySize.");
    }
  }

  /**
   * Sums the rows [from, to) of the triangle over some blocks. Both ends must be even, because the
   * inner loop fills two rows at once.
   */
  private static double[][] strip(Iterator<double[][]> blocks, Basis basis, int from, int to) {
    double[][] strip =
        IntStream.range(from, to).mapToObj(i -> new double[(i | 1) + 1]).toArray(double[][]::new);
    BasisValues values = new BasisValues(basis);
    BlasGram library = BlasGram.ifFaster(from, to);
    if (library != null) {
      while (blocks.hasNext()) {
        Arrays.stream(values.byRow, 0, values.load(blocks.next())).forEach(library::add);
      }
      library.drainInto(strip);
      return strip;
    }
    int step = Math.max(8, CACHED_VALUES / to / 4 * 4);
    while (blocks.hasNext()) {
      int count = values.load(blocks.next());
      for (int row = 0; row < count; row += step) {
        for (int i = from; i < to; i += 2) {
          Blas.addCombinations(
              strip[i - from],
              values.byPosition[i],
              strip[i + 1 - from],
              values.byPosition[i + 1],
              values.byRow,
              row,
              Math.min(count, row + step),
              i + 2);
        }
      }
    }
    return strip;
  }

  private static double[][] plus(double[][] a, double[][] b) {
    for (int i = 0; i < a.length; i++) {
      Blas.addScaled(a[i], 1, b[i], 0, a[i].length);
    }
    return a;
  }

  double product(int a, int b) {
    return triangle[Math.max(a, b)][Math.min(a, b)];
  }

  /**
   * Returns {@code count} entries of one row of the matrix, starting at the column {@code first}.
   */
  double[] products(int position, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToDouble(other -> product(position, other))
        .toArray();
  }
}
