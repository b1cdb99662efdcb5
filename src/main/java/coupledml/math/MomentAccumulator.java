package coupledml.math;

import org.jspecify.annotations.Nullable;

/**
 * Accumulates {@link Moments} row by row. The first row is subtracted from all rows, so a column
 * with values near 10⁹ keeps its precision and a constant column has a variance of exactly zero. A
 * row that differs from the first in k columns takes about k² steps, which keeps sparse rows cheap.
 */
public final class MomentAccumulator {
  private static final int BLOCK = 32;
  private static final int SPARSE_FRACTION = 6;

  private final int size;
  private final double[] shift;
  private final double[] sums;
  private final double[][] products;
  private final double[][] block;
  private final int[] changed;
  private final @Nullable BlasGram library;
  private int blockRows;
  private double weight;

  public MomentAccumulator(int size) {
    this(size, BlasGram.ifFaster(0, size));
  }

  MomentAccumulator(int size, @Nullable BlasGram library) {
    this.library = library;
    this.size = size;
    this.shift = new double[size];
    this.sums = new double[size];
    this.products = Moments.triangle(size);
    this.block = new double[BLOCK][size];
    this.changed = new int[size / SPARSE_FRACTION];
  }

  /** Adds a row of positive weight. The array is only read. */
  public void add(double[] row, double rowWeight) {
    if (weight == 0) {
      System.arraycopy(row, 0, shift, 0, size);
    }
    weight += rowWeight;
    double root = Math.sqrt(rowWeight);
    double[] deviation = block[blockRows];
    for (int j = 0; j < size; j++) {
      deviation[j] = (row[j] - shift[j]) * root;
    }
    Blas.addScaled(sums, root, deviation, 0, size);
    if (addIfSparse(deviation)) {
      return;
    }
    if (library != null) {
      library.add(deviation);
    } else if (++blockRows == BLOCK) {
      flush();
    }
  }

  public Moments moments() {
    flush();
    if (library != null) {
      library.drainInto(products);
    }
    double[] mean = new double[size];
    double[][] scatter = new double[size][];
    for (int i = 0; i < size; i++) {
      double drift = weight == 0 ? 0 : sums[i] / weight;
      mean[i] = shift[i] + drift;
      scatter[i] = products[i].clone();
      Blas.addScaled(scatter[i], -drift, sums, 0, i + 1);
    }
    return new Moments(weight, mean, scatter);
  }

  private boolean addIfSparse(double[] deviation) {
    int count = 0;
    for (int j = 0; j < size; j++) {
      if (deviation[j] != 0) {
        if (count == changed.length) {
          return false;
        }
        changed[count++] = j;
      }
    }
    for (int a = 0; a < count; a++) {
      double[] target = products[changed[a]];
      double value = deviation[changed[a]];
      for (int b = 0; b <= a; b++) {
        target[changed[b]] += value * deviation[changed[b]];
      }
    }
    return true;
  }

  private void flush() {
    for (int i = 0; i < size; i++) {
      Blas.addProducts(products[i], block, blockRows, i, 1, 0, i + 1);
    }
    blockRows = 0;
  }
}
