package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.neural.NeuralLearner;
import coupledml.select.Options;
import coupledml.select.Training;
import coupledml.solve.Iteration;
import coupledml.views.Folding;
import coupledml.views.Survey;
import coupledml.views.UnlabeledSample;
import coupledml.views.Views;

/** What the neural regressor and classifier share. */
final class NeuralStages {
  private static final int HIDDEN_UNITS = 24;

  private NeuralStages() {}

  static void setDefaults(NeuralParams stage) {
    stage.setDefault(stage.hiddenLayersF(), new int[] {HIDDEN_UNITS});
    stage.setDefault(stage.hiddenLayersG(), new int[] {HIDDEN_UNITS});
    stage.setDefault(stage.maxIter(), 2000);
    stage.setDefault(stage.tol(), 1e-4);
  }

  static FittedStage train(
      NeuralParams stage, boolean classifier, Views views, Folding folding, Options options) {
    Survey<UnlabeledSample> survey = views.survey(layout -> NeuralLearner.plan(layout, folding));
    NeuralLearner.Shape shape =
        new NeuralLearner.Shape(stage.getHiddenLayersF(), stage.getHiddenLayersG(), classifier);
    return Training.run(
        new NeuralLearner(
            views, survey, options, shape, new Iteration(stage.getMaxIter(), stage.getTol())),
        survey,
        options);
  }
}
