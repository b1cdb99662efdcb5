package coupledml.learner.dictionary;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.MomentAccumulator;
import coupledml.math.Moments;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Computes the inner products of linear atoms without scanning the rows. If G is the Gram matrix of
 * the columns over a segment, two atoms with the directions a and b have the inner product aᵀGb.
 */
final class LinearProducts implements InnerProducts {
  /** Past this many columns, the segments' Gram matrices cost more than scans. */
  static final int MOST_COLUMNS = 512;

  private static final int CHUNK_ROWS = 16_384;

  private final ColumnTable table;
  private final List<double[][]> grams;
  private final double[][] directions;

  LinearProducts(ColumnTable table, List<double[][]> grams, List<Atom> atoms, int width) {
    this.table = table;
    this.grams = grams;
    this.directions =
        atoms.stream().map(atom -> direction(new Sided(atom, width))).toArray(double[][]::new);
  }

  /**
   * Returns each segment's Gram matrix of (X, W). Chunks of rows are added in a fixed order, so the
   * number of cores does not change the result.
   */
  static List<double[][]> grams(ColumnTable table) {
    int width = table.columns().length;
    return table.segments().stream()
        .map(
            segment -> {
              List<Moments> chunks =
                  IntStream.rangeClosed(0, (segment.to() - segment.from()) / CHUNK_ROWS)
                      .parallel()
                      .mapToObj(
                          chunk -> {
                            MomentAccumulator sum = new MomentAccumulator(width);
                            int from = segment.from() + chunk * CHUNK_ROWS;
                            IntStream.range(from, Math.min(segment.to(), from + CHUNK_ROWS))
                                .forEach(
                                    row -> sum.add(table.row(row, width), table.weights()[row]));
                            return sum.moments();
                          })
                      .toList();
              double[][] withOnes =
                  chunks.stream()
                      .reduce(Moments::plus)
                      .orElseThrow()
                      .gram(
                          new double[width], DoubleStream.generate(() -> 1).limit(width).toArray());
              return Matrices.select(withOnes, IntStream.rangeClosed(1, width).toArray());
            })
        .toList();
  }

  static double[] direction(Sided sided) {
    if (sided.atom() instanceof Atoms.Projection projection) {
      return projection.direction();
    }
    double[] unit = new double[sided.width()];
    unit[((Atoms.Coordinate) sided.atom()).column()] = 1;
    return unit;
  }

  @Override
  public double[][] norms() {
    return grams.stream()
        .map(
            gram ->
                Arrays.stream(directions)
                    .parallel()
                    .mapToDouble(a -> Blas.dot(a, Matrices.times(gram, a, a.length)))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Override
  public List<double[][]> withAtoms(List<Sided> atoms) {
    return atoms.parallelStream()
        .map(LinearProducts::direction)
        .map(
            b ->
                grams.stream()
                    .map(gram -> along(Matrices.times(gram, b, directions[0].length)))
                    .toArray(double[][]::new))
        .toList();
  }

  @Override
  public List<double[][]> withVectors(double[][] vectors) {
    return Arrays.stream(vectors)
        .parallel()
        .map(
            vector ->
                table.segments().stream()
                    .map(segment -> along(withColumns(vector, segment)))
                    .toArray(double[][]::new))
        .toList();
  }

  private double[] withColumns(double[] vector, ColumnTable.Segment segment) {
    double[] sums = new double[directions[0].length];
    for (int j = 0; j < sums.length; j++) {
      double[] column = table.columns()[j];
      double sum = 0;
      for (int i = segment.from(); i < segment.to(); i++) {
        sum += column[i] * vector[i];
      }
      sums[j] = sum;
    }
    return sums;
  }

  private double[] along(double[] byColumn) {
    return Matrices.times(directions, byColumn, directions.length);
  }
}
