package coupledml.math;

/** Turns logits into probabilities without overflow. */
public final class Softmax {
  private Softmax() {}

  public static double[] of(double[] logits) {
    double[] probabilities = logits.clone();
    inPlace(probabilities);
    return probabilities;
  }

  public static void inPlace(double[] logits) {
    double largest = Blas.max(logits);
    double total = 0;
    for (int k = 0; k < logits.length; k++) {
      logits[k] = Math.exp(logits[k] - largest);
      total += logits[k];
    }
    for (int k = 0; k < logits.length; k++) {
      logits[k] /= total;
    }
  }

  public static double sigmoid(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }

  /** Minus the log of a class's probability. */
  public static double logLoss(double[] logits, int label) {
    double largest = Blas.max(logits);
    double total = 0;
    for (double logit : logits) {
      total += Math.exp(logit - largest);
    }
    return largest + Math.log(total) - logits[label];
  }
}
