package coupledml.tree;

import java.util.Arrays;

/**
 * Binned rows with eight columns to a long, so that one read from memory serves eight histograms.
 *
 * @param columns the same bins, column by column, for dividing rows
 * @param counts how many bins each column has
 */
record PackedBins(long[][] words, byte[][] columns, int[] counts) {
  static PackedBins of(byte[][] columns, Bins bins) {
    long[][] words = new long[(columns.length + Long.BYTES - 1) / Long.BYTES][columns[0].length];
    for (int j = 0; j < columns.length; j++) {
      long[] group = words[j / Long.BYTES];
      for (int i = 0; i < group.length; i++) {
        group[i] |= (columns[j][i] & 0xFFL) << (j % Long.BYTES * Byte.SIZE);
      }
    }
    return new PackedBins(
        words,
        columns,
        Arrays.stream(bins.thresholds()).mapToInt(cuts -> cuts.length + 1).toArray());
  }
}
