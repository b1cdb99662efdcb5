package coupledml.engine.stack;

import coupledml.engine.tree.Booster;
import coupledml.math.MicroClusters;
import coupledml.model.predictor.ForestPredictor;
import java.util.List;

/** Gradient-boosted trees, with one ensemble for each target. */
final class BoostedFamily implements FamilyBuilder {
  /**
   * With fewer labels than this, none are held out for early stopping, and a small fixed ensemble
   * is fitted.
   */
  private static final int FEW_LABELS = 500;

  // From these row counts on, boosting uses a higher learning rate to limit its running time.
  private static final int MANY_LABELS = 10_000;
  private static final int MANY_STUDENT_ROWS = 20_000;
  private static final double RATE_FOR_MANY_ROWS = 0.1;

  private static final double MAX_STUDENT_RATE = 0.3;
  private static final int MIN_STUDENT_ROUNDS = 30;
  private static final Booster.Settings COMMON = Booster.Settings.DEFAULTS.withRidge(1);

  @Override
  public List<Fitted> baseModels(LabelFit labels) {
    Instances data = labels.data();
    int leafRows = Math.max(3, TreeEnsembles.leafRows(data.size()));
    Booster.Settings settings = COMMON.withLeafRows(leafRows).withSeed(labels.seed());
    Instances watched = data.where(data::isSpare);
    boolean canStopEarly =
        data.size() >= FEW_LABELS && watched.size() > 0 && watched.size() <= data.size() / 2;
    List<ForestPredictor> ensembles =
        canStopEarly ? stoppedEarly(labels, settings, watched) : fixedRounds(labels, settings);
    return List.of(
        new Fitted(
            "boosted trees",
            data.model(List.copyOf(ensembles), true),
            leafRows < MicroClusters.MIN_ROWS));
  }

  private static List<ForestPredictor> fixedRounds(LabelFit labels, Booster.Settings common) {
    return new TreeEnsembles(labels.data())
        .boosted(
            common
                .withRounds(100 / labels.stride())
                .withRate(0.05 * labels.stride())
                .withLeaves(6)
                .withColumnShare(labels.data().task().usesLogOdds() ? 0.6 : 0.85)
                .withRowShare(0.7));
  }

  private static List<ForestPredictor> stoppedEarly(
      LabelFit labels, Booster.Settings common, Instances watched) {
    Instances data = labels.data();
    boolean many = data.size() >= MANY_LABELS;
    Booster.Settings settings =
        common
            .withRounds(600 / labels.stride())
            .withRate((many ? RATE_FOR_MANY_ROWS : 0.05) * labels.stride())
            .withLeaves(TreeEnsembles.leaves(data.size(), 4))
            .withColumnShare(0.7)
            .withRowShare(many ? 1 : 0.7);
    List<ForestPredictor> stopped =
        new TreeEnsembles(data.where(row -> !data.isSpare(row))).boosted(settings, watched);
    return labels.budget() == Budget.BRIEF
        ? stopped
        : new TreeEnsembles(data).refitted(settings, stopped);
  }

  @Override
  public Student student(StudentFit fit) {
    Instances training = fit.training();
    Booster.Settings settings = studentSettings(training, fit.budget()).withSeed(fit.seed());
    List<ForestPredictor> stopped = new TreeEnsembles(training).boosted(settings, fit.validation());
    return fit.student(
        "boosted trees",
        training.model(List.copyOf(stopped), true),
        () ->
            training.model(
                List.copyOf(
                    new TreeEnsembles(training.plus(fit.validation())).refitted(settings, stopped)),
                true));
  }

  private static Booster.Settings studentSettings(Instances training, Budget budget) {
    int size = training.size();
    // A leaf needs MIN_ROWS real rows, and synthetic rows do not count. This is the size of a leaf
    // that holds that many real rows on average.
    int rowsPerFullLeaf = MicroClusters.MIN_ROWS * size / Math.max(1, training.real().size());
    // Each class has its own trees. With many classes, use fewer rounds and a higher learning rate.
    int stride = (training.outputs() + 1) / 2;
    double rate =
        Math.max(
            size > MANY_STUDENT_ROWS ? RATE_FOR_MANY_ROWS : 0,
            budget.choose(0.2, 0.1, 0.06) * stride);
    return COMMON
        .withRounds(Math.max(MIN_STUDENT_ROUNDS, budget.choose(80, 240, 400) / stride))
        .withRate(Math.min(MAX_STUDENT_RATE, rate))
        .withLeaves(Math.max(4, TreeEnsembles.leaves(size, 3)))
        .withLeafRows(Math.max(rowsPerFullLeaf, TreeEnsembles.leafRows(size)))
        .withColumnShare(0.8);
  }
}
