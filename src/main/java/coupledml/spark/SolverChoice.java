package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.glm.IterativeLearner;
import coupledml.math.Iteration;
import coupledml.model.format.FittedStage;

/** Sends a linear or logistic fit to the matrix-free solver when it is asked for or needed. */
final class SolverChoice {
  private SolverChoice() {}

  static void setDefaults(SolverParams stage) {
    stage.setDefault(stage.solver(), "auto");
    stage.setDefault(stage.maxIter(), 100);
    stage.setDefault(stage.tol(), 1e-6);
  }

  static boolean isIterative(SolverParams stage, boolean tooLargeForExact) {
    return stage.getSolver().equals("iterative")
        || (stage.getSolver().equals("auto") && tooLargeForExact);
  }

  static Iteration iteration(SolverParams stage) {
    return new Iteration(stage.getMaxIter(), stage.getTol());
  }

  static FittedStage trainIteratively(
      SolverParams stage, boolean classifier, TrainingData data, Folding folding, Options options) {
    Folding fewer =
        stage.isSet(stage.numFolds())
            ? folding
            : new Folding(IterativeLearner.DEFAULT_FOLDS, folding.grouped(), folding.seed());
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> IterativeLearner.plan(layout, fewer));
    try (IterativeLearner learner =
        new IterativeLearner(data, profile, options, iteration(stage), classifier)) {
      return Training.run(learner, profile, options);
    }
  }
}
