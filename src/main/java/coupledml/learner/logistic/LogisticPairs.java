package coupledml.learner.logistic;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Design;
import coupledml.math.Iteration;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Fits coupled logistic regressions for the auto learner, which uses their g as a base model and
 * blends their f with its students.
 */
public record LogisticPairs(Design design, List<Example> unlabeled) implements Serializable {
  private static final Iteration LIMITS = new Iteration(30, 1e-2);

  /** Returns the pair [f, g] of each candidate. At least one labeled row must have W. */
  public List<List<Predictor>> fit(List<Example> labeled, List<Candidate> candidates) {
    SampleProblem problem =
        new SampleProblem(
            design,
            new SampleRows(
                new LabeledSample(labeled, new int[labeled.size()], 1, true, false),
                unlabeled,
                true));
    List<List<Predictor>> pairs = new ArrayList<>();
    double[] point = new double[design.unknowns()];
    for (Candidate candidate : candidates) {
      point = problem.solve(LossWeights.of(candidate), point, LIMITS).solution();
      pairs.add(
          List.of(
              new LogisticPredictor(design.toRaw(point, false)),
              new LogisticPredictor(design.toRaw(point, true))));
    }
    return pairs;
  }
}
