package coupledml.bench;

import coupledml.cluster.ScopedBroadcast;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.stack.Family;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.auto.AutoSettings;
import coupledml.math.RowVector;
import coupledml.model.Scorer;
import coupledml.model.format.FittedStage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * The auto learner on Friedman's function. An argument picks {@code command}, {@code labels} or
 * {@code sample}.
 */
final class AutoBench {
  private static final int X_SIZE = 20;
  private static final double[][] TEST = Friedman.rows(50_000, X_SIZE, 1);

  private AutoBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("coupledml-auto");
    try {
      if (args.isEmpty() || args.contains("command")) {
        command(folder, false);
        command(folder, true);
      }
      if (args.isEmpty() || args.contains("labels")) {
        double[][] rows = Friedman.rows(100_000, X_SIZE, 1);
        FittedStage ours =
            fit(rows, rows.length, AutoSettings.MOST_LABELED, AutoSettings.MOST_UNLABELED);
        System.out.printf(
            "100,000 labels, rows used %s: test MSE %.4f, LightGBM stopped early %.4f%n",
            ours.summary().details().get("rowsUsed"),
            error(ours),
            BoostingBench.peer("stopped", folder, rows, TEST)[1]);
      }
      if (args.isEmpty() || args.contains("sample")) {
        fourfold("unlabeled", 200, 4 * AutoSettings.MOST_UNLABELED);
        fourfold("labeled", 4 * AutoSettings.MOST_LABELED, 0);
      }
    } finally {
      SparkSession.getDefaultSession()
          .foreach(
              spark -> {
                spark.stop();
                return null;
              });
      Harness.delete(folder);
    }
  }

  /**
   * One privileged column holds half of the noise, one a product that the label depends on, and
   * three nothing.
   */
  static double[] privileged(double[] row, SplittableRandom random) {
    double noise = row[0] - Friedman.mean(row);
    return new double[] {
      noise + random.nextGaussian(),
      row[2] * row[3] + 0.1 * random.nextGaussian(),
      random.nextGaussian(),
      random.nextGaussian(),
      random.nextGaussian()
    };
  }

  /** The whole command from a cold start, and then {@link Scorer} on its model. */
  private static void command(Path folder, boolean classes)
      throws IOException, InterruptedException {
    List<String> names = Layout.numbered(X_SIZE, 0).featureNames();
    double[][] rows = Friedman.rows(4200, X_SIZE, 1);
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder csv = new StringBuilder("y," + String.join(",", names) + ",w1,w2,w3,w4,w5\n");
    for (int i = 0; i < rows.length; i++) {
      csv.append(
          i >= 200
              ? ""
              : !classes
                  ? rows[i][0]
                  : rows[i][0] < 12 ? "low" : rows[i][0] < 17 ? "middle" : "high");
      DoubleStream.concat(
              Arrays.stream(Friedman.columns(rows[i])), Arrays.stream(privileged(rows[i], random)))
          .forEach(cell -> csv.append(',').append((float) cell));
      csv.append('\n');
    }
    Path model = folder.resolve("model");
    long start = System.nanoTime();
    Harness.output(
        new ProcessBuilder(
            Harness.ROOT.resolve("jobs/coupled").toString(),
            "train",
            "--learner=auto",
            "--label=y",
            "--privileged=w*",
            "--quiet",
            "--overwrite",
            "--data=" + Files.writeString(folder.resolve("table.csv"), csv),
            "--out=" + model));
    double seconds = (System.nanoTime() - start) / 1e9;
    Scorer scorer = Scorer.load(model);
    List<Map<String, Double>> named =
        Arrays.stream(TEST)
            .limit(10_000)
            .map(
                row ->
                    IntStream.range(0, X_SIZE)
                        .boxed()
                        .collect(Collectors.toMap(names::get, j -> row[j + 2])))
            .toList();
    double[] sink = new double[1];
    System.out.printf(
        "200 labeled and 4,000 unlabeled rows x 25, %s: train %.1f s (target: at most 20), Scorer"
            + " %.1f microseconds a row (50)%n",
        classes ? "three classes" : "a number",
        seconds,
        1e6
            * Harness.medians(() -> named.forEach(row -> sink[0] += scorer.score(row).value()))[0]
            / named.size());
    double[] times =
        Harness.medians(
            () -> named.forEach(row -> sink[0] += scorer.score(row).value()),
            () ->
                named.stream().limit(20).forEach(row -> sink[0] += scorer.explain(row).baseline()));
    System.out.printf(
        "  explaining a row takes the time of %.0f predictions%n",
        times[1] / 20 / (times[0] / named.size()));
  }

  /** What four times the bound on one kind of row gains. */
  private static void fourfold(String kind, int labeled, int unlabeled) {
    double[][] rows = Friedman.rows(labeled + unlabeled, X_SIZE, 1);
    double[] errors =
        IntStream.of(1, 4)
            .mapToDouble(
                factor ->
                    error(
                        fit(
                            rows,
                            labeled,
                            factor * AutoSettings.MOST_LABELED,
                            factor * AutoSettings.MOST_UNLABELED)))
            .toArray();
    System.out.printf(
        "Four times the %s sample: test MSE from %.4f to %.4f, a gain of %.2f%% (target: under"
            + " 0.5%%)%n",
        kind, errors[0], errors[1], 100 * (1 - errors[1] / errors[0]));
  }

  private static double error(FittedStage stage) {
    return Friedman.error(stage.deployment().predictor(), TEST);
  }

  private static FittedStage fit(double[][] rows, int labeled, int mostLabeled, int mostUnlabeled) {
    SparkSession spark = Harness.spark();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    try (ScopedBroadcast<double[][]> shared = new ScopedBroadcast<>(context, rows)) {
      JavaRDD<Example> examples =
          spark
              .range(0, rows.length, 1, 4)
              .javaRDD()
              .map(
                  id -> {
                    double[] row = shared.get()[id.intValue()];
                    return new Example(
                        RowVector.dense(Friedman.columns(row)),
                        RowVector.dense(privileged(row, new SplittableRandom(id))),
                        id < labeled ? row[0] : Double.NaN,
                        1,
                        0);
                  });
      TrainingData data = new TrainingData(spark, examples, Layout.numbered(X_SIZE, 5), false, 2);
      DataProfile<UnlabeledSample> profile =
          data.profile(layout -> AutoLearner.plan(new Folding(0, false, 0)));
      Set<Family> all = EnumSet.allOf(Family.class);
      return Training.run(
          new AutoLearner(
              data, profile, new AutoSettings(all, all, 0, mostLabeled, mostUnlabeled), false),
          profile,
          Options.DEFAULT);
    }
  }
}
