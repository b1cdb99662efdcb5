package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.neural.NeuralLearner;
import coupledml.math.Iteration;
import coupledml.model.format.FittedStage;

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
      NeuralParams stage, boolean classifier, TrainingData data, Folding folding, Options options) {
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> NeuralLearner.plan(layout, folding));
    NeuralLearner.Shape shape =
        new NeuralLearner.Shape(stage.getHiddenLayersF(), stage.getHiddenLayersG(), classifier);
    return Training.run(
        new NeuralLearner(
            data, profile, options, shape, new Iteration(stage.getMaxIter(), stage.getTol())),
        profile,
        options);
  }
}
