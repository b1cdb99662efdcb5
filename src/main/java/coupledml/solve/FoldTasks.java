package coupledml.solve;

import coupledml.select.Candidate;
import coupledml.select.HeldOutScores;
import coupledml.views.LabeledSample;
import coupledml.views.Shared;
import coupledml.views.Tasks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Validates candidates side by side: each candidate and fold is one Spark task on broadcast rows.
 */
public final class FoldTasks {
  private FoldTasks() {}

  /** Fits one candidate without a fold, and returns the outputs of that fold's rows, row by row. */
  public interface Fitter<D> extends Serializable {
    double[] heldOut(D data, Candidate candidate, int fold);
  }

  public static <D extends Serializable> HeldOutScores run(
      JavaSparkContext context,
      String description,
      D data,
      List<Candidate> candidates,
      LabeledSample sample,
      int outputs,
      Fitter<D> fitter) {
    int[] folds = Arrays.stream(sample.foldOf()).distinct().sorted().toArray();
    List<double[]> results;
    try (Shared<D> shared = new Shared<>(context, data)) {
      results =
          Tasks.run(
              context,
              description,
              candidates.size() * folds.length,
              task ->
                  fitter.heldOut(
                      shared.get(),
                      candidates.get(task / folds.length),
                      folds[task % folds.length]));
    }
    double[][] scores = new double[candidates.size()][sample.size() * outputs];
    for (int task = 0; task < results.size(); task++) {
      int[] rows = sample.inFold(folds[task % folds.length]);
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(
            results.get(task),
            i * outputs,
            scores[task / folds.length],
            rows[i] * outputs,
            outputs);
      }
    }
    return new HeldOutScores(scores);
  }
}
