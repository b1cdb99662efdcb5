package coupledml.learner.svm;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Softmax;
import java.util.function.IntPredicate;

/**
 * Platt scaling: a logistic regression of the class on the SVM's decision value, with the paper's C
 * = 1.
 */
record Platt(double slope, double offset) {
  private static final int STEPS = 200;

  /** Fits the scaling on the rows whose folds are not skipped. */
  static Platt fit(double[] decisions, LabeledSample sample, IntPredicate skipped) {
    double unit = sample.rows().stream().mapToDouble(Example::weight).average().orElseThrow();
    double[] line = new double[2];
    for (int step = 0; step < STEPS; step++) {
      // The offset's tiny ridge keeps it finite when these rows hold one class.
      double[][] hessian = {{1e-6, 0}, {0, 1}};
      double[] gradient = {1e-6 * line[0], line[1]};
      for (int i = 0; i < decisions.length; i++) {
        Example row = sample.rows().get(i);
        double weight = skipped.test(sample.foldOf()[i]) ? 0 : row.weight() / unit;
        double[] inputs = {1, decisions[i]};
        double p = Softmax.sigmoid(Blas.dot(line, inputs));
        Blas.addScaled(gradient, weight * (p - row.label()), inputs, 0, 2);
        Blas.addScaled(hessian[0], weight * p * (1 - p), inputs, 0, 2);
        Blas.addScaled(hessian[1], weight * p * (1 - p) * decisions[i], inputs, 0, 2);
      }
      double[] move = Cholesky.of(hessian).solve(gradient);
      Blas.addScaled(line, -1 / Math.max(1, Blas.maxAbs(move)), move, 0, 2);
      if (Blas.maxAbs(move) < 1e-10) {
        break;
      }
    }
    if (line[1] < 0) {
      // Held-out decision values can be negatively related to the label, because leaving a row out
      // moves the SVM's bias away from that row's class. That is an artefact, so fit only the
      // offset.
      return fit(new double[decisions.length], sample, skipped);
    }
    return new Platt(line[1], line[0]);
  }

  double logOdds(double decision) {
    return slope * decision + offset;
  }
}
