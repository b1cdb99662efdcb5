package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.SimplexWeights;
import coupledml.math.Softmax;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;

/**
 * The loss of classifiers, whose scores are one logit for each class. A blend averages the
 * candidates' logits, with weights that minimise the log loss.
 */
record LogLoss(Task task) implements Loss {
  private static final int NEWTON_STEPS = 25;
  private static final double SETTLED = 1e-9;
  private static final double LEAST_CURVATURE = 1e-4;

  @Override
  public double[] toOutputs(double[] scores) {
    return Softmax.of(scores);
  }

  @Override
  public double[] constant(List<Example> rows) {
    double[] weights = new double[outputs()];
    rows.forEach(row -> weights[(int) row.label()] += row.weight());
    return Arrays.stream(weights).map(Math::log).toArray();
  }

  @Override
  public Chooser chooser(HeldOutScores heldOut, LabeledSample sample) {
    return new Chooser() {
      @Override
      public double[] blend(int[] candidates, int skippedFold) {
        return new Pool(
                Arrays.stream(candidates)
                    .mapToObj(c -> heldOut.scores()[c])
                    .toArray(double[][]::new),
                sample,
                skippedFold,
                outputs())
            .blend();
      }

      @Override
      public double loss(int candidate, int skippedFold) {
        return new Pool(
                new double[][] {heldOut.scores()[candidate]}, sample, skippedFold, outputs())
            .loss(new double[] {1});
      }
    };
  }

  /** The held-out logits of some candidates, on every fold but the skipped one. */
  private record Pool(double[][] scores, LabeledSample sample, int skippedFold, int classes) {

    /**
     * Finds the blend's weights by Newton steps with a line search. Each step solves a
     * least-squares problem over non-negative weights that sum to one.
     */
    double[] blend() {
      double[] weights = new double[scores.length];
      Arrays.fill(weights, 1.0 / weights.length);
      double loss = loss(weights);
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double[] target = SimplexWeights.minimise(quadraticModel(weights));
        double before = loss;
        for (double size = 1; size > 1e-3 && loss == before; size /= 2) {
          double[] trial = Matrices.between(weights, target, size);
          double trialLoss = loss(trial);
          if (trialLoss < loss) {
            weights = trial;
            loss = trialLoss;
          }
        }
        if (before - loss <= SETTLED * before) {
          break;
        }
      }
      return weights;
    }

    double loss(double[] weights) {
      double sum = 0;
      for (int i = 0; i < sample.size(); i++) {
        Example row = sample.rows().get(i);
        sum +=
            sample.foldOf()[i] == skippedFold
                ? 0
                : row.weight() * Softmax.logLoss(logits(weights, i), (int) row.label());
      }
      return sum;
    }

    private double[] logits(double[] weights, int row) {
      double[] logits = new double[classes];
      for (int c = 0; c < weights.length; c++) {
        for (int k = 0; weights[c] > 0 && k < classes; k++) {
          logits[k] += weights[c] * scores[c][row * classes + k];
        }
      }
      return logits;
    }

    /**
     * Returns the second-order approximation of the loss, as a quadratic form in the weights.
     *
     * <p>Let p be the blend's probabilities, and u a candidate's logits minus the blend's, centred
     * so that their mean under p is 0. Up to a constant, the approximation is half the sum over the
     * classes of (√p·u + (p − y)/√p)².
     */
    private double[][] quadraticModel(double[] weights) {
      int count = scores.length;
      double[][] products = new double[count][count];
      double[] centres = new double[count];
      double[] errors = new double[count];
      for (int i = 0; i < sample.size(); i++) {
        if (sample.foldOf()[i] == skippedFold) {
          continue;
        }
        Example row = sample.rows().get(i);
        double[] logits = logits(weights, i);
        double[] p = Softmax.of(logits);
        for (int c = 0; c < count; c++) {
          centres[c] = 0;
          for (int k = 0; k < classes; k++) {
            centres[c] += p[k] * (scores[c][i * classes + k] - logits[k]);
          }
        }
        for (int k = 0; k < classes; k++) {
          double root = Math.sqrt(Math.max(p[k], LEAST_CURVATURE));
          for (int c = 0; c < count; c++) {
            errors[c] =
                root * (scores[c][i * classes + k] - logits[k] - centres[c])
                    + (p[k] - (row.label() == k ? 1 : 0)) / root;
          }
          for (int c = 0; c < count; c++) {
            Blas.addScaled(products[c], row.weight() * errors[c], errors, 0, count);
          }
        }
      }
      return products;
    }
  }
}
