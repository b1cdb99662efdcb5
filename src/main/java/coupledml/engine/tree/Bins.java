package coupledml.engine.tree;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.Blas;
import coupledml.math.RowVector;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Tree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Up to 255 thresholds for each column of (X, W), so that a cell fits a byte. Bin b holds the
 * values above threshold b − 1 and up to threshold b.
 */
public record Bins(double[][] thresholds, int xSize) implements Serializable {
  public static final int COUNT = 256;

  /**
   * Chooses thresholds halfway between sampled values. A column with few distinct values gets a bin
   * for each, and any other column is cut at evenly spaced quantiles.
   */
  public static Bins of(List<Example> sample, Layout layout) {
    return of(sample, layout, COUNT);
  }

  /** Chooses thresholds for at most {@code count} bins in each column. */
  public static Bins of(List<Example> sample, Layout layout, int count) {
    List<double[]> xs = sample.stream().map(row -> row.x().toArray()).toList();
    List<double[]> ws =
        sample.stream().map(Example::w).filter(Objects::nonNull).map(RowVector::toArray).toList();
    int xSize = layout.xSize();
    return new Bins(
        IntStream.range(0, xSize + layout.wSize())
            .parallel()
            .mapToObj(
                j ->
                    cuts(
                        (j < xSize ? xs : ws)
                            .stream()
                                .mapToDouble(row -> row[j < xSize ? j : j - xSize] + 0.0)
                                .sorted()
                                .toArray(),
                        count))
            .toArray(double[][]::new),
        xSize);
  }

  /** The same evenly spaced bins for every column. */
  public static Bins even(int columns, double from, double to, int count) {
    double[] cuts =
        IntStream.range(1, count).mapToDouble(k -> from + (to - from) * k / count).toArray();
    return new Bins(Collections.nCopies(columns, cuts).toArray(double[][]::new), columns);
  }

  private static double[] cuts(double[] sorted, int count) {
    int[] rises =
        IntStream.range(1, sorted.length).filter(i -> sorted[i] > sorted[i - 1]).toArray();
    DoubleStream.Builder cuts = DoubleStream.builder();
    int last = 0;
    for (int r = 0, left = count - 1; r < rises.length && left > 0; r++) {
      int at = rises[r];
      // Divide the remaining rows evenly among the remaining bins, so that a frequent value does
      // not use up several bins.
      if (rises.length - r <= left || (long) (at - last) * (left + 1) >= sorted.length - last) {
        double middle = sorted[at - 1] / 2 + sorted[at] / 2;
        cuts.add(middle < sorted[at] ? middle : sorted[at - 1]);
        last = at;
        left--;
      }
    }
    return cuts.build().toArray();
  }

  public int columns() {
    return thresholds.length;
  }

  /**
   * Writes a row's bin numbers, starting at {@code offset}. If the row has no W, its entries for W
   * stay 0.
   */
  void write(Example row, byte[] target, int offset) {
    write(row.x().toArray(), 0, target, offset);
    if (row.w() != null) {
      write(row.w().toArray(), xSize, target, offset);
    }
  }

  private void write(double[] values, int firstColumn, byte[] target, int offset) {
    for (int j = 0; j < values.length; j++) {
      target[offset + firstColumn + j] = bin(firstColumn + j, values[j]);
    }
  }

  private byte bin(int column, double value) {
    double[] cuts = thresholds[column];
    int bin = 0;
    for (int step = Integer.highestOneBit(cuts.length); step > 0; step >>= 1) {
      // A binary search that uses the sign bit in place of an unpredictable branch. An index past
      // the end reads the last threshold.
      double difference = cuts[Math.min(bin + step, cuts.length) - 1] - value + 0.0;
      bin += step & (int) (Double.doubleToRawLongBits(difference) >> 63);
    }
    return (byte) Math.min(bin, cuts.length);
  }

  /** The bins of dense rows, column by column. */
  public byte[][] binned(double[][] rows) {
    byte[][] columns = new byte[thresholds.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = bin(j, rows[i][j]);
      }
    }
    return columns;
  }

  /** Returns the bins of the first {@code columns} columns, all of which then count as X. */
  public Bins leading(int columns) {
    return new Bins(Arrays.copyOf(thresholds, columns), columns);
  }

  /** The same tree with thresholds in place of bin numbers. */
  public Tree unbinned(Tree tree) {
    double[] values = tree.values().clone();
    Arrays.setAll(
        values,
        node ->
            tree.columns()[node] < 0
                ? values[node]
                : thresholds[tree.columns()[node]][(int) values[node]]);
    return new Tree(tree.columns(), tree.lefts(), values);
  }

  /** The mean of trees that were grown on X. */
  public ForestPredictor averaging(List<TreeGrower.Grown> grown) {
    double[] importances = new double[xSize];
    grown.forEach(
        tree -> Blas.addScaled(importances, 1.0 / grown.size(), tree.importances(), 0, xSize));
    return ForestPredictor.averaging(
        grown.stream().map(tree -> unbinned(tree.tree())).toList(), importances);
  }
}
