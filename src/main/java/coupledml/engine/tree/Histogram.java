package coupledml.engine.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The gradients and curvatures of one node's rows, summed in each bin of each column.
 *
 * <p>The two sums are packed into one long as fixed-point numbers. Adding a cell therefore takes
 * one addition, and subtracting a child's histogram from its parent's gives exactly the sibling's.
 */
final class Histogram {
  /**
   * The number of low bits that hold the curvature, which is never negative. The high bits hold the
   * gradient.
   */
  static final int CURVATURE_BITS = 31;

  // The padding keeps the first bins of different columns out of the same CPU cache set.
  private static final int STRIDE = Bins.COUNT + 8;

  private static final int BLOCK = 512;

  private final PackedBins bins;
  private final long[] block = new long[BLOCK];
  private final long[][] groups;

  /**
   * A node's best split, in fixed-point units.
   *
   * @param bin the last bin that goes left
   * @param left the sum over the rows that go left
   */
  record Split(double gain, int column, int bin, long left) {}

  Histogram(PackedBins bins) {
    this.bins = bins;
    this.groups = new long[PackedBins.groups(bins.counts().length)][Long.BYTES * STRIDE];
  }

  static long gradient(long sum) {
    return sum >> CURVATURE_BITS;
  }

  static int curvature(long sum) {
    return (int) sum & Integer.MAX_VALUE;
  }

  /**
   * Builds the histogram of {@code rows[from..to)}. {@code values[i]} is the packed gradient and
   * curvature of {@code rows[i]}.
   */
  void fill(int[] rows, long[] values, int from, int to) {
    for (int j = 0; j < bins.counts().length; j++) {
      Arrays.fill(groups[j / Long.BYTES], start(j), start(j) + bins.counts()[j], 0);
    }
    for (int first = from; first < to; first += BLOCK) {
      int count = Math.min(BLOCK, to - first);
      for (int group = 0; group < groups.length; group++) {
        gather(rows, first, count, group);
        if (bins.counts().length - group * Long.BYTES > 4) {
          addEight(groups[group], block, values, first, count);
        } else {
          addFour(groups[group], block, values, first, count);
        }
      }
    }
  }

  /**
   * Copies the rows' packed bins into {@code block}. Doing this in a separate loop lets the CPU
   * overlap many memory reads.
   */
  private void gather(int[] rows, int first, int count, int group) {
    long[] words = bins.words();
    for (int i = 0; i < count; i++) {
      block[i] = words[rows[first + i] * groups.length + group];
    }
  }

  private static void addEight(long[] sums, long[] words, long[] values, int first, int count) {
    for (int i = 0; i < count; i++) {
      long word = words[i];
      long value = values[first + i];
      add(sums, 0, (int) word, value);
      add(sums, 4 * STRIDE, (int) (word >>> 32), value);
    }
  }

  private static void addFour(long[] sums, long[] words, long[] values, int first, int count) {
    for (int i = 0; i < count; i++) {
      add(sums, 0, (int) words[i], values[first + i]);
    }
  }

  private static void add(long[] sums, int at, int cells, long value) {
    sums[at + (cells & 0xFF)] += value;
    sums[at + STRIDE + (cells >>> 8 & 0xFF)] += value;
    sums[at + 2 * STRIDE + (cells >>> 16 & 0xFF)] += value;
    sums[at + 3 * STRIDE + (cells >>> 24)] += value;
  }

  /** Subtracts a child's histogram from this one, in the given columns. */
  void subtract(Histogram child, int[] columns) {
    for (int j : columns) {
      long[] sums = groups[j / Long.BYTES];
      long[] less = child.groups[j / Long.BYTES];
      for (int at = start(j), end = at + bins.counts()[j]; at < end; at++) {
        sums[at] -= less[at];
      }
    }
  }

  /**
   * Returns the split with the highest gain that leaves at least {@code leastCurvature} on each
   * side, or null if no split has a positive gain.
   */
  @Nullable Split best(int[] columns, long total, int leastCurvature, double ridge) {
    double gradient = (double) gradient(total);
    int curvature = curvature(total);
    double unsplit = gradient * gradient / (curvature + ridge);
    double best = unsplit * (1 + 1e-12);
    int bestColumn = -1;
    int bestAt = 0;
    long bestLeft = 0;
    for (int j : columns) {
      long[] sums = groups[j / Long.BYTES];
      long left = 0;
      for (int at = start(j), end = at + bins.counts()[j] - 1; at < end; at++) {
        left += sums[at];
        int leftCurvature = curvature(left);
        if (leftCurvature < leastCurvature) {
          continue;
        } else if (curvature - leftCurvature < leastCurvature) {
          break;
        }
        double onLeft = (double) gradient(left);
        double onRight = gradient - onLeft;
        double a = leftCurvature + ridge;
        double b = curvature + 2 * ridge - a;
        // The comparison is cross-multiplied, because a division would cost more than the rest of
        // the loop.
        double score = onLeft * onLeft * b + onRight * onRight * a;
        if (score > best * (a * b) && left != bestLeft) {
          best = score / (a * b);
          bestColumn = j;
          bestAt = at;
          bestLeft = left;
        }
      }
    }
    return bestColumn < 0
        ? null
        : new Split(best - unsplit, bestColumn, acrossEmptyBins(bestColumn, bestAt), bestLeft);
  }

  /**
   * Returns the bin halfway between {@code at} and the next non-empty bin, so that the threshold
   * lies in the middle of the empty range.
   */
  private int acrossEmptyBins(int column, int at) {
    int next = at + 1;
    while (groups[column / Long.BYTES][next] == 0) {
      next++;
    }
    return (at + next - 1) / 2 - start(column);
  }

  private static int start(int column) {
    return column % Long.BYTES * STRIDE;
  }
}
