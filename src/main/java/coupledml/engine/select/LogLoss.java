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
 * For classifiers, whose scores are one logit for each class. Candidates are blended in logit space
 * on log loss.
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

  /** Some candidates' logits on every fold but one. */
  private record Pool(double[][] scores, LabeledSample sample, int skippedFold, int classes) {

    /** Newton steps with a line search; each step is a least-squares problem on the simplex. */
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
     * With u a candidate's logits minus the blend's, centred under p, the second-order model of the
     * loss is half the sum over classes of (√p·u + (p − y)/√p)², up to a constant.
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
