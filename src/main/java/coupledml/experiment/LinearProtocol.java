package coupledml.experiment;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Method;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Options;
import coupledml.engine.select.Weighted;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The paper's linear methods on one split: fixed penalties, and the best candidate by validation.
 */
final class LinearProtocol {
  private final DataProfile<MomentAggregator> profile;
  private final LinearLearner learner;
  private final double alphaF;
  private final double alphaG;

  LinearProtocol(TrainTestSplit split, int folds, double alphaF, double alphaG) {
    Layout layout = split.layout();
    this.profile =
        DataProfile.of(
            split.training(),
            layout,
            LinearLearner.plan(layout, new Folding(folds, false, split.seed())));
    this.learner =
        new LinearLearner(
            profile,
            new Options(
                Method.COUPLED,
                false,
                List.of(),
                alphaF,
                alphaG,
                false,
                Options.Distillation.TUNED),
            null);
    this.alphaF = alphaF;
    this.alphaG = alphaG;
  }

  Predictor labeledOnly() {
    return fit(Candidate.of(Method.LABELED_ONLY, null, alphaF, null));
  }

  Predictor twoStage() {
    return fit(Candidate.of(Method.TWO_STAGE, null, alphaF, alphaG));
  }

  Candidate coupledAt(double lambda) {
    return Candidate.of(Method.COUPLED, lambda, alphaF, alphaG);
  }

  Candidate constrainedTo(double nu) {
    return Candidate.of(Method.COUPLED, null, alphaF, alphaG).with("nu", nu);
  }

  Candidate bestLambda(double[] lambdas) {
    return best(Arrays.stream(lambdas).mapToObj(this::coupledAt).toList());
  }

  Candidate best(List<Candidate> candidates) {
    return new ModelSelector(
            learner, candidates, learner.validate(candidates).asInThePaper(), false)
        .choose(candidates)
        .get(0)
        .candidate();
  }

  Predictor fit(Candidate candidate) {
    return learner.fit(List.of(new Weighted(candidate, 1))).predictor();
  }

  /** What the stage fits with default params, when the protocol has its ten folds. */
  Predictor byDefault() {
    // The placebo and the verdict do not change the model, so they are left out.
    LinearLearner tuned = new LinearLearner(profile, Options.DEFAULT, null);
    List<Candidate> candidates = tuned.candidates(Method.COUPLED);
    List<Candidate> all =
        Stream.concat(candidates.stream(), tuned.candidates(Method.TWO_STAGE).stream()).toList();
    return tuned
        .fit(new ModelSelector(tuned, all, tuned.validate(all), true).choose(candidates))
        .predictor();
  }

  /** Scores the methods that both generated experiments compare. */
  void scoreAll(TrainTestSplit split, double[] lambdas, Scoreboard board) {
    BiConsumer<String, Predictor> score =
        (method, f) -> board.add(method, split.meanSquaredError(x -> f.predict(x)[0]));
    double mean = split.meanLabel();
    board.add("constant", split.meanSquaredError(x -> mean));
    score.accept("labeledOnly", labeledOnly());
    score.accept("twoStage", twoStage());
    score.accept("coupled", fit(bestLambda(lambdas)));
    score.accept("default", byDefault());
  }
}
