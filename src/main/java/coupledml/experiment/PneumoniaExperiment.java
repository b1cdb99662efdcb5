package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Method;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Options;
import coupledml.engine.select.Weighted;
import coupledml.learner.dictionary.DictionaryLearner;
import coupledml.learner.dictionary.DictionarySettings;
import coupledml.learner.dictionary.RowSource;
import coupledml.math.RocArea;
import coupledml.math.RowVector;
import coupledml.model.encoding.Numbers;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.spark.CoupledNeuralClassifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** PneumoniaMNIST with both dictionaries, by the paper's Appendix B.3, over five splits. */
final class PneumoniaExperiment implements Experiment {
  private static final List<Integer> SEEDS = List.of(42, 43, 44, 45, 46);
  private static final int ROUNDS = 70;
  private static final int FOLDS = 5;
  private static final double[] LAMBDAS = Curve.logSpace(-2, 2, 10);
  private static final int PLOTTED_LAMBDA = 5;

  @Override
  public Outcome run(Setting setting) throws IOException {
    PneumoniaData data = new PneumoniaData(setting);
    Scoreboard board = new Scoreboard();
    if (setting.cnn() != null) {
      addCnnReferences(setting.cnn(), board);
    }
    Curve curve = new Curve(LAMBDAS);
    Map<String, double[]> objectives = new TreeMap<>();
    for (int seed : SEEDS) {
      setting.progress().accept("Seed " + seed);
      TrainTestSplit split = data.split(seed);
      board.add("constant", auroc(split, x -> 0));
      objectives.putIfAbsent("rbf", dictionary(split, "rbf", "", board, curve));
      objectives.putIfAbsent(
          "projection", dictionary(split, "projection", "Projection", board, curve));
      Predictor byDefault = split.fit(setting.spark(), new CoupledDictionaryRegressor());
      board.add("default", auroc(split, x -> byDefault.predict(x)[0]));
      Predictor neural = split.fit(setting.spark(), smallNetwork());
      board.add("neural", auroc(split, x -> neural.predict(x)[1]));
    }
    Chart chart =
        new Chart("PneumoniaMNIST, mean of " + SEEDS.size() + " splits", "λ", "Test AUROC").logX();
    curve.draw(curve.draw(chart, "coupled", "RBF refit"), "coupledProjection", "Projection refit");
    chart
        .level("RBF labeled-only", board.result("labeledOnly").mean())
        .level("Linear labeled-only", board.result("labeledOnlyProjection").mean())
        .level("RBF Two-Stage", board.result("twoStage").mean())
        .level("Linear Two-Stage", board.result("twoStageProjection").mean());
    chart.level("Neural classifier", board.result("neural").mean());
    if (setting.cnn() != null) {
      chart
          .level("CNN labeled-only", board.result("labeledOnlyCnn").mean())
          .level("CNN Two-Stage", board.result("twoStageCnn").mean());
    }
    return new Outcome("auroc", board)
        .with("seeds", SEEDS)
        .with("curve", curve.describe("lambda"))
        .with("objective", objectives)
        .with(
            "data",
            "PneumoniaMNIST. Yang et al., MedMNIST v2, 2023; images and labels by Kermany et al.,"
                + " 2018; CC BY 4.0")
        .figure("pneumonia-lambda", chart)
        .figure("pneumonia-objective", objectiveChart(objectives));
  }

  /** A point of the default grid (share 10, a 0.5, t 1), as tuning is slow on 784 columns. */
  private static CoupledNeuralClassifier smallNetwork() {
    return new CoupledNeuralClassifier()
        .setHiddenLayersF(8)
        .setHiddenLayersG(8)
        .setLambdas(200)
        .setAlphaF(10)
        .setAlphaG(200)
        .setMaxIter(100)
        .setNumFolds(0);
  }

  private static void addCnnReferences(String file, Scoreboard board) {
    try {
      JsonObject json = JsonParser.parseString(Files.readString(Path.of(file))).getAsJsonObject();
      for (String key : List.of("labeledOnlyCnn", "twoStageCnn")) {
        for (int i = 0; i < SEEDS.size(); i++) {
          board.add(key, json.getAsJsonArray(key).get(i).getAsDouble());
        }
      }
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "--cnn " + file + " is not what cnn_references.py writes. Run that script first.", e);
    }
  }

  /**
   * Scores one dictionary under keys with this suffix, and returns the objective at the plotted λ.
   */
  private static double[] dictionary(
      TrainTestSplit split, String dictionary, String suffix, Scoreboard board, Curve curve) {
    Layout layout = split.layout();
    DictionarySettings settings = new DictionarySettings(dictionary, null, ROUNDS, true);
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(
            split.training(),
            layout,
            DictionaryLearner.plan(layout, new Folding(FOLDS, false, split.seed()), settings));
    Options options =
        new Options(
            Method.COUPLED,
            false,
            Arrays.stream(LAMBDAS).boxed().toList(),
            null,
            null,
            true,
            Options.Distillation.TUNED);
    DictionaryLearner learner =
        new DictionaryLearner(profile, options, settings, RowSource.inMemory(split.training()));
    ToDoubleFunction<Predictor> score = f -> auroc(split, x -> f.predict(x)[0]);
    ToDoubleFunction<Candidate> scoreOf =
        candidate -> score.applyAsDouble(learner.predictor(List.of(new Weighted(candidate, 1))));
    List<Candidate> coupled = learner.candidates(Method.COUPLED);
    Candidate best =
        new ModelSelector(learner, coupled, learner.validate(coupled).asInThePaper(), false)
            .choose(coupled)
            .get(0)
            .candidate();
    board.add(
        "labeledOnly" + suffix,
        scoreOf.applyAsDouble(learner.candidates(Method.LABELED_ONLY).get(0)));
    board.add("twoStage" + suffix, score.applyAsDouble(learner.twoStageInFullClass()));
    board.add("coupled" + suffix, scoreOf.applyAsDouble(best));
    for (int i = 0; i < LAMBDAS.length; i++) {
      curve.at(i).add("coupled" + suffix, scoreOf.applyAsDouble(coupled.get(i)));
    }
    return ((List<?>) requireNonNull(learner.rounds(coupled.get(PLOTTED_LAMBDA)).get("objective")))
        .stream().mapToDouble(value -> (Double) value).toArray();
  }

  private static double auroc(TrainTestSplit split, ToDoubleFunction<RowVector> score) {
    return RocArea.of(
        split.test().parallelStream().mapToDouble(row -> score.applyAsDouble(row.x())).toArray(),
        split.test().stream().mapToDouble(Example::label).toArray());
  }

  /** The theorem bounds the excess over the optimum; the last objective stands in for that. */
  private static Chart objectiveChart(Map<String, double[]> objectives) {
    Chart chart =
        new Chart(
                "Forward selection at λ = "
                    + Numbers.brief(LAMBDAS[PLOTTED_LAMBDA])
                    + ", seed "
                    + SEEDS.get(0),
                "Round k",
                "Objective above its last value")
            .logX()
            .logY();
    double[] rounds = IntStream.range(1, ROUNDS).asDoubleStream().toArray();
    objectives.forEach(
        (name, values) ->
            chart.line(
                name.equals("rbf") ? "RBF" : "Projections",
                rounds,
                Arrays.stream(values, 0, ROUNDS - 1)
                    .map(value -> value - values[ROUNDS - 1])
                    .toArray()));
    double first =
        objectives.values().stream()
            .mapToDouble(values -> values[0] - values[ROUNDS - 1])
            .max()
            .orElseThrow();
    return chart.guide(
        "log(k + 1) / k, scaled",
        rounds,
        Arrays.stream(rounds).map(k -> first * Math.log(k + 1) / k / Math.log(2)).toArray());
  }
}
