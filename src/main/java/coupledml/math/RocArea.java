package coupledml.math;

import java.util.stream.IntStream;

/** The area under the ROC curve of scores in memory. */
public final class RocArea {
  private RocArea() {}

  /** The share of (positive, negative) pairs that the scores put in order; ties count half. */
  public static double of(double[] scores, double[] labels) {
    double[] positives =
        IntStream.range(0, scores.length)
            .filter(i -> labels[i] == 1)
            .mapToDouble(i -> scores[i])
            .toArray();
    double ordered = 0;
    for (int i = 0; i < scores.length; i++) {
      for (int k = 0; labels[i] != 1 && k < positives.length; k++) {
        ordered += (1 + Math.signum(positives[k] - scores[i])) / 2;
      }
    }
    return ordered / positives.length / (scores.length - positives.length);
  }
}
