package coupledml.engine.tree;

import java.util.Arrays;

/**
 * Binned rows in row-major order, with eight columns packed into each long. One memory read then
 * updates the histograms of eight columns.
 *
 * @param columns the same bins in column-major order, for partitioning the rows at a split
 * @param counts how many bins each column has
 */
record PackedBins(long[] words, byte[][] columns, int[] counts) {
  static PackedBins of(byte[][] columns, Bins bins) {
    int groups = groups(columns.length);
    long[] words = new long[Math.multiplyExact(groups, columns[0].length)];
    for (int i = 0; i < columns[0].length; i++) {
      for (int j = 0; j < columns.length; j++) {
        words[i * groups + j / Long.BYTES] |=
            (columns[j][i] & 0xFFL) << (j % Long.BYTES * Byte.SIZE);
      }
    }
    return new PackedBins(
        words,
        columns,
        Arrays.stream(bins.thresholds()).mapToInt(cuts -> cuts.length + 1).toArray());
  }

  /** How many longs a row takes. */
  static int groups(int columns) {
    return (columns + Long.BYTES - 1) / Long.BYTES;
  }
}
