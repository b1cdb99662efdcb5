package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.select.Options;
import coupledml.select.Training;
import coupledml.solve.Iteration;
import coupledml.solve.IterativeLearner;
import coupledml.views.Folding;
import coupledml.views.Survey;
import coupledml.views.UnlabeledSample;
import coupledml.views.Views;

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
      SolverParams stage, boolean classifier, Views views, Folding folding, Options options) {
    Folding fewer =
        stage.isSet(stage.numFolds())
            ? folding
            : new Folding(IterativeLearner.DEFAULT_FOLDS, folding.grouped(), folding.seed());
    Survey<UnlabeledSample> survey = views.survey(layout -> IterativeLearner.plan(layout, fewer));
    try (IterativeLearner learner =
        new IterativeLearner(views, survey, options, iteration(stage), classifier)) {
      return Training.run(learner, survey, options);
    }
  }
}
