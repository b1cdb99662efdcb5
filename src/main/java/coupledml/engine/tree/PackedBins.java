package coupledml.engine.tree;

import java.util.Arrays;

/**
 * Binned rows with eight columns to a long, row after row, so that one read from memory serves many
 * histograms.
 *
 * @param columns the same bins, column by column, for dividing rows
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
