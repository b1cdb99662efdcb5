package coupledml.engine.tree;

import java.util.SplittableRandom;

/**
 * Finds a node's best split, one column at a time. It visits only the bins that hold some of the
 * node's rows.
 */
final class SplitSearch {
  private final int[] rows;
  private final double[] weights;
  private final double[] sums;
  private final int leafRows;
  private final double[] binWeights = new double[Bins.COUNT];
  private final double[] binSums = new double[Bins.COUNT];
  private final int[] binRows = new int[Bins.COUNT];
  private final long[] touched = new long[Bins.COUNT / Long.SIZE];
  private int from;
  private int to;
  private double weight;
  private double mean;
  private double bestGain;
  private int bestColumn;
  private int bestBin;

  /**
   * Shares the grower's arrays, which hold each row's index, its weight, and its weight times its
   * target.
   */
  SplitSearch(int[] rows, double[] weights, double[] sums, int leafRows) {
    this.rows = rows;
    this.weights = weights;
    this.sums = sums;
    this.leafRows = leafRows;
  }

  void reset(int nodeFrom, int nodeTo, double nodeWeight, double nodeSum) {
    from = nodeFrom;
    to = nodeTo;
    weight = nodeWeight;
    mean = nodeSum / nodeWeight;
    bestGain = 0;
  }

  /** Tries every split of a column, and returns whether the column varies within this node. */
  boolean tryColumn(int column, byte[] bins) {
    if (to - from < Bins.COUNT) {
      addFew(bins);
    } else {
      addMany(bins);
    }
    double leftWeight = 0;
    double leftSum = 0;
    int leftRows = 0;
    int previous = -1;
    int occupied = 0;
    for (int word = 0; word < touched.length; word++) {
      for (long bits = touched[word]; bits != 0; bits &= bits - 1) {
        int bin = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        consider(column, (previous + bin - 1) / 2, leftRows, leftWeight, leftSum);
        leftWeight += binWeights[bin];
        leftSum += binSums[bin];
        leftRows += binRows[bin];
        binWeights[bin] = 0;
        binSums[bin] = 0;
        binRows[bin] = 0;
        previous = bin;
        occupied++;
      }
      touched[word] = 0;
    }
    return occupied > 1;
  }

  private void addFew(byte[] bins) {
    for (int i = from; i < to; i++) {
      int bin = bins[rows[i]] & 0xFF;
      binWeights[bin] += weights[i];
      binSums[bin] += sums[i];
      binRows[bin]++;
      touched[bin >>> 6] |= 1L << bin;
    }
  }

  /**
   * Builds the histogram of a large node. Non-empty bins are marked in a second loop, because
   * updating the bit set for every row would make each iteration wait for the previous one.
   */
  private void addMany(byte[] bins) {
    for (int i = from; i < to; i++) {
      int bin = bins[rows[i]] & 0xFF;
      binWeights[bin] += weights[i];
      binSums[bin] += sums[i];
      binRows[bin]++;
    }
    for (int word = 0; word < touched.length; word++) {
      long bits = 0;
      for (int bit = 0; bit < Long.SIZE; bit++) {
        bits |= (long) (-binRows[word * Long.SIZE + bit] >>> 31) << bit;
      }
      touched[word] = bits;
    }
  }

  /** Tries one cut, drawn between the node's least and greatest bin, as extra trees do. */
  boolean tryRandomCut(int column, byte[] bins, SplittableRandom random) {
    int least = Bins.COUNT;
    int most = 0;
    for (int i = from; i < to; i++) {
      least = Math.min(least, bins[rows[i]] & 0xFF);
      most = Math.max(most, bins[rows[i]] & 0xFF);
    }
    if (least == most) {
      return false;
    }
    int cut = random.nextInt(least, most);
    double leftWeight = 0;
    double leftSum = 0;
    int leftRows = 0;
    for (int i = from; i < to; i++) {
      int goesLeft = ((bins[rows[i]] & 0xFF) - cut - 1) >>> 31;
      leftWeight += goesLeft * weights[i];
      leftSum += goesLeft * sums[i];
      leftRows += goesLeft;
    }
    consider(column, cut, leftRows, leftWeight, leftSum);
    return true;
  }

  private void consider(int column, int bin, int leftRows, double leftWeight, double leftSum) {
    if (leftRows >= leafRows && to - from - leftRows >= leafRows) {
      // This form of the gain stays accurate even when the weights span ten orders of magnitude.
      double imbalance = leftSum - mean * leftWeight;
      double balance = leftWeight * (weight - leftWeight);
      if (imbalance * imbalance * weight > bestGain * balance
          && weight - leftWeight > 1e-14 * weight) {
        bestGain = imbalance * imbalance * weight / balance;
        bestColumn = column;
        bestBin = bin;
      }
    }
  }

  double gain() {
    return bestGain;
  }

  int column() {
    return bestColumn;
  }

  /**
   * Returns the last bin that goes left. If empty bins separate the two sides, it is the one in the
   * middle.
   */
  int bin() {
    return bestBin;
  }
}
