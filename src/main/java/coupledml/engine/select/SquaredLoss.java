package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.SimplexWeights;
import coupledml.model.task.Task;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The squared error. For a 0/1 label the reported error is the Brier score of the clipped
 * predictions, as in the paper. The blend still minimises the unclipped error, because that is a
 * quadratic function of its weights.
 */
record SquaredLoss(Task task) implements Loss {

  @Override
  public double[] toOutputs(double[] scores) {
    return scores;
  }

  @Override
  public double[] constant(List<Example> rows) {
    double sum = rows.stream().mapToDouble(row -> row.weight() * row.label()).sum();
    return new double[] {sum / rows.stream().mapToDouble(Example::weight).sum()};
  }

  @Override
  public Chooser chooser(HeldOutScores heldOut, LabeledSample sample) {
    double[][][] exact = heldOut.errorProducts();
    double[][][] products = exact != null ? exact : errorProducts(heldOut.scores(), sample);
    return new Chooser() {
      @Override
      public double[] blend(int[] candidates, int skippedFold) {
        double[][] total = new double[candidates.length][candidates.length];
        for (int fold = 0; fold < products.length; fold++) {
          if (fold != skippedFold) {
            total =
                Matrices.sum(
                    total, 1, Matrices.select(products[fold], candidates), candidates.length);
          }
        }
        return SimplexWeights.minimise(total);
      }

      @Override
      public double loss(int candidate, int skippedFold) {
        if (exact != null) {
          return IntStream.range(0, exact.length)
              .filter(fold -> fold != skippedFold)
              .mapToDouble(fold -> exact[fold][candidate][candidate])
              .sum();
        }
        double sum = 0;
        for (int i = 0; i < sample.size(); i++) {
          Example row = sample.rows().get(i);
          double residual = means(new double[] {heldOut.scores()[candidate][i]})[0] - row.label();
          sum += sample.foldOf()[i] == skippedFold ? 0 : row.weight() * residual * residual;
        }
        return sum;
      }
    };
  }

  private static double[][][] errorProducts(double[][] scores, LabeledSample sample) {
    int count = scores.length;
    double[][][] products = new double[sample.folds()][count][count];
    double[] errors = new double[count];
    for (int i = 0; i < sample.size(); i++) {
      Example row = sample.rows().get(i);
      for (int c = 0; c < count; c++) {
        errors[c] = scores[c][i] - row.label();
      }
      for (int c = 0; c < count; c++) {
        Blas.addScaled(products[sample.foldOf()[i]][c], row.weight() * errors[c], errors, 0, count);
      }
    }
    return products;
  }
}
