package coupledml.learner.glm;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Teachers;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.View;
import coupledml.math.Iteration;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Linear or logistic regressions of the label on (X, W), over a range of penalties. They are fitted
 * without a matrix, so the table may have any width. Their stack is the teacher against which the
 * gain is measured.
 */
public record GlmBaseModels(Design design, double[] squares) implements BaseModelSet {
  private static final List<Double> PENALTIES = List.of(100.0, 10.0, 1.0, 0.1);
  private static final Iteration LIMITS = new Iteration(30, 1e-2);
  private static final int MOST_LABELS = 2000;

  public static Optional<Teachers> teachers(
      Design design, DataProfile<?> profile, LabeledSample sample, Task task) {
    return Teachers.of(
        new GlmBaseModels(
            design, design.squares(profile.labeledViews(), 1 / profile.labels().weight())),
        sample,
        MOST_LABELS,
        task,
        profile.folding().seed());
  }

  @Override
  public List<BaseModel> fit(List<Example> labeled) {
    List<RowBlock> blocks = design.pack(labeled);
    double weight = Example.labels(labeled).weight();
    GradientSolver solver =
        new GradientSolver(
            design,
            new Preconditioner.Curvatures(
                Arrays.stream(squares).map(square -> square * weight).toArray(),
                new double[squares.length]),
            labeled,
            query -> Equations.over(blocks, design, query).penalised(design, query).residual());
    List<BaseModel> models = new ArrayList<>();
    double[] point = solver.origin();
    for (double penalty : PENALTIES) {
      point =
          solver
              .solve(
                  LossWeights.teacherAlone(1).withPenalties(1, penalty * weight / labeled.size()),
                  Phase.TEACHER,
                  point,
                  LIMITS)
              .point();
      List<LinearPredictor> g = design.toRaw(point, true);
      models.add(
          new BaseModel(
              "linear",
              Family.LINEAR,
              View.X_AND_W,
              design.link().isIdentity() ? g.get(0) : new LogisticPredictor(g)));
    }
    return models;
  }
}
