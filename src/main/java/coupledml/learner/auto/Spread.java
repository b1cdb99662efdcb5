package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.stack.Compression;
import coupledml.engine.stack.Instances;
import coupledml.engine.stack.LogScale;
import coupledml.engine.stack.TreeEnsembles;
import coupledml.engine.stack.View;
import coupledml.engine.tree.Booster;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Regression;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns where the model's errors are likely to be large, so that prediction intervals can be wider
 * there.
 *
 * <p>This is a small boosted model of |g − f| on the unlabeled rows, fitted on the log scale. Where
 * teacher and model differ much, W holds information that X lacks. A few labels could not show
 * where that is.
 */
final class Spread {
  private static final int FEWEST_ROWS = 200;
  private static final int MOST_ROWS = 4000;

  // The distances are mostly noise, so the trees are few and coarse.
  private static final Booster.Settings TREES =
      Booster.Settings.DEFAULTS
          .withRounds(60)
          .withRate(0.08)
          .withLeaves(6)
          .withLeafRows(40)
          .withRidge(1)
          .withColumnShare(0.7);

  private Spread() {}

  /**
   * Returns the spread as a function of X, or null if there is no teacher or there are too few
   * rows.
   */
  static @Nullable Predictor of(
      Problem problem, List<Example> unlabeled, Distiller.Result distilled) {
    if (distilled.targets().size() < FEWEST_ROWS) {
      return null;
    }
    List<Example> rows = unlabeled.stream().limit(MOST_ROWS).toList();
    List<double[]> ofStudent =
        distilled.blend().predictor().predictEach(rows.stream().map(Example::x).toList());
    Instances distances =
        Instances.of(
            problem.plain(),
            new Regression(),
            rows.stream().map(problem::narrow).toList(),
            IntStream.range(0, rows.size())
                .mapToObj(
                    i ->
                        new double[] {
                          Math.abs(distilled.targets().get(i)[0] - ofStudent.get(i)[0])
                        })
                .toList());
    LogScale scale = LogScale.of(distances);
    Predictor ofLogs =
        new TreeEnsembles(scale.apply(distances))
            .boosted(TREES.withSeed(problem.settings().seed()))
            .get(0);
    return problem
        .x()
        .transform()
        .then(Compression.narrowing(problem.sides(View.X)))
        .before(new ClippedPredictor(scale.inverse(ofLogs, distances), 0));
  }
}
