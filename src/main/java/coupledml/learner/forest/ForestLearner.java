package coupledml.learner.forest;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Alternation;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.Split;
import coupledml.engine.select.Weighted;
import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.Bins;
import coupledml.engine.tree.TreeGrower;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.model.predictor.ForestPredictor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * Coupled random forests, fitted in turns as in the paper.
 *
 * <p>Selection runs on the profile's samples, with smaller forests and fewer rounds, and each
 * candidate and fold is one task. For the final fit, a second pass bins all rows and brings them to
 * the driver. If they would exceed {@code broadcastBytes}, they stay in blocks on the executors
 * instead.
 */
public final class ForestLearner extends Learner {
  public static final int MAX_COLUMNS = 4096;

  private static final List<Double> SHARES = List.of(0.1, 1.0, 10.0);
  private static final int SELECTION_UNLABELED = 10_000;
  private static final int SELECTION_ROW_TREES = 160_000;
  private static final int FEWEST_SELECTION_TREES = 8;
  private static final int JUDGED_FACTOR = 4;

  /**
   * The limits on the work of selection, and on the size of a table that is broadcast.
   *
   * @param selectionTrees the trees in each forest during selection, or 0 to choose by the number
   *     of rows
   */
  public record Budget(int selectionTrees, int selectionRounds, long broadcastBytes) {}

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final ForestSettings settings;
  private final Iteration iteration;
  private final Budget budget;
  private final Bins bins;

  public ForestLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      Options options,
      ForestSettings settings,
      Iteration iteration,
      Budget budget) {
    super("forest", profile, false);
    this.data = data;
    this.profile = profile;
    this.options = options;
    this.settings = settings;
    this.iteration = iteration;
    this.budget = budget;
    this.bins =
        Bins.of(
            SampleRows.of(profile, sample, Integer.MAX_VALUE).withoutFold(Loss.ALL_FOLDS),
            profile.layout());
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    layout.requireAtMost(MAX_COLUMNS, "the forest learner");
    return UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout));
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return Alternation.candidates(method, options, profile, SHARES);
  }

  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(profile, sample, SELECTION_UNLABELED);
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    SampleRows rows = splits.get(0).rows();
    Bins cuts = bins;
    BinnedTable table = BinnedTable.of(rows.withoutFold(Loss.ALL_FOLDS), cuts);
    ForestSettings rounds = forSelection(table.rows(), 1);
    // A forest with fewer trees has a higher error, so every candidate is judged by a final f of
    // the same size.
    ForestSettings judged = forSelection(table.rows(), JUDGED_FACTOR);
    int most =
        splits
            .get(0)
            .teacherBudget()
            .choose((budget.selectionRounds() + 2) / 3, budget.selectionRounds());
    Iteration brief = new Iteration(Math.min(most, iteration.maxIter()), iteration.tol());
    return Split.asTasks(
        data.context(),
        candidates,
        splits,
        (candidate, split) -> {
          BitSet heldOut = new BitSet();
          Arrays.stream(rows.labeled().inFold(split.fold())).forEach(heldOut::set);
          LossWeights terms = LossWeights.of(candidate).orLabeledOnly(split.labeled());
          ForestRunner local = new ForestRunner.Local(table);
          ForestSide side = new ForestSide(local, heldOut, rounds, judged);
          Bagging last =
              new Bagging(Alternation.lastTargets(side, side, terms, brief), heldOut, judged);
          return cuts.averaging(local.grow(last))::predict;
        });
  }

  private ForestSettings forSelection(int rows, int factor) {
    int trees =
        Math.min(
            settings.trees(),
            factor * Math.max(FEWEST_SELECTION_TREES, SELECTION_ROW_TREES / rows));
    return settings.withTrees(budget.selectionTrees() > 0 ? budget.selectionTrees() : trees);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    List<LossWeights> terms =
        chosen.stream().map(part -> LossWeights.of(part.candidate())).toList();
    long bytes =
        (profile.rows().labeled() + profile.rows().unlabeled())
            * (bins.columns() + BinnedTable.ROW_OVERHEAD);
    boolean fast = bytes <= budget.broadcastBytes();
    List<? extends Alternation.Result<ForestPredictor, ?>> results =
        fast ? fitBroadcast(terms) : fitInBlocks(terms, bytes);
    double[] importances = new double[bins.xSize()];
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int c = 0; c < results.size(); c++) {
      double share = chosen.get(c).weight();
      Blas.addScaled(
          importances, share, results.get(c).student().importances(), 0, importances.length);
      Arrays.stream(results.get(c).student().weights())
          .forEach(weight -> weights.add(share * weight));
    }
    ForestPredictor blend =
        new ForestPredictor(
            results.stream().flatMap(result -> result.student().trees().stream()).toList(),
            weights.build().toArray(),
            importances);
    Map<String, Object> details =
        new TreeMap<>(
            Map.of(
                "path",
                fast ? "broadcast" : "blocks",
                "rounds",
                results.stream().map(Alternation.Result::describe).toList()));
    return new Fit(
        blend,
        chosen,
        byFeature(importances, profile().layout()),
        "A column's importance is the squared error that the trees remove by splitting on it.",
        details,
        Alternation.warnings(results, iteration));
  }

  private List<? extends Alternation.Result<ForestPredictor, ?>> fitBroadcast(
      List<LossWeights> candidates) {
    try (ClusterRunner runner =
        new ClusterRunner(
            data.context(), BinnedTable.collect(data.examples(), bins, settings.seed()))) {
      return alternate(new ForestSide(runner, new BitSet(), settings, settings), candidates);
    }
  }

  private List<? extends Alternation.Result<ForestPredictor, ?>> fitInBlocks(
      List<LossWeights> candidates, long bytes) {
    try (BlockForests side = new BlockForests(data, bins, settings, bytes)) {
      return alternate(side, candidates);
    }
  }

  /**
   * Runs the alternation for each candidate. The splits of each f are then converted from bin
   * numbers to thresholds.
   */
  private <V> List<Alternation.Result<ForestPredictor, V>> alternate(
      Alternation.Side<List<TreeGrower.Grown>, V> side, List<LossWeights> candidates) {
    return candidates.stream()
        .map(terms -> Alternation.run(side, side, terms, iteration))
        .map(result -> result.withStudent(bins.averaging(result.student())))
        .toList();
  }
}
