package coupledml.bench;

import coupledml.engine.data.Layout;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Scoring with a default {@code auto} model of 13 columns, beside the last release, CatBoost and
 * LightGBM. Our times are those of whole commands. An argument sets the number of runs, whose
 * median is taken.
 */
final class PredictBench {
  private static final int COLUMNS = 13;
  private static final List<String> NAMES = Layout.numbered(COLUMNS, 0).featureNames();
  private static final int MANY_ROWS = 1_000_000;
  private static final int EXPLAINED_ROWS = 2000;
  private static final int FEW_ROWS = 100;
  private static final int SCORER_CALLS = 100_000;

  private static final String PREDICT_MANY = "predict --model MODEL --data MANY --out OUT.parquet";
  private static final String PREDICT_SOME = "predict --model MODEL --data SOME --out OUT.csv";
  private static final String EXPLAIN = PREDICT_SOME + " --explain";
  private static final String PREDICT_FEW = "predict --model MODEL --data FEW --out OUT.csv";
  private static final String EVALUATE_FEW = "evaluate --model MODEL --data FEW";

  private final Path folder;
  private final Map<Timing, List<Double>> seconds = new LinkedHashMap<>();

  /** A command of the checkout at {@code root}, with a trained model. */
  private record Timing(Path root, Path model, String command) {}

  /** A checkout, with the models that it trained. */
  private record Side(Path root, Path auto, Path linear) {}

  private PredictBench(Path folder) {
    this.folder = folder;
  }

  static void run(List<String> args) throws Exception {
    Path folder = Files.createTempDirectory("coupledml-predict");
    try {
      new PredictBench(folder).measure(args.isEmpty() ? 3 : Integer.parseInt(args.get(0)));
    } finally {
      Harness.delete(folder);
    }
  }

  private void measure(int runs) throws Exception {
    writeTables();
    Side now = side(Harness.ROOT, "now");
    Side release = side(ReleaseBench.lastRelease(), "release");
    Side releasedModel = new Side(now.root(), release.auto(), now.linear());
    Side additive = new Side(now.root(), train(now.root(), "additive", "now"), now.linear());
    for (Side side : List.of(now, release, releasedModel, additive)) {
      plan(side.root(), side.linear(), PREDICT_MANY);
      plan(side.root(), side.auto(), PREDICT_MANY, PREDICT_SOME, EXPLAIN);
    }
    for (Side side : List.of(now, release)) {
      plan(side.root(), side.auto(), PREDICT_FEW, EVALUATE_FEW);
    }
    for (int run = 0; run < runs; run++) {
      for (Map.Entry<Timing, List<Double>> entry : seconds.entrySet()) {
        entry.getValue().add(time(entry.getKey()));
      }
    }
    List<String> peers =
        Harness.python("scoring_peers.py", folder.resolve("many.parquet").toString())
            .lines()
            .toList();
    Map<String, Side> ours = new LinkedHashMap<>();
    ours.put("auto", now);
    ours.put("auto, the release's model", releasedModel);
    ours.put("additive", additive);

    System.out.printf("%,d rows of Parquet, beyond a linear model%n", MANY_ROWS);
    print("the release", beyondLinear(release), beyondLinear(release));
    ours.forEach((name, side) -> print(name, beyondLinear(side), beyondLinear(release)));
    printPeers(peers, 1, beyondLinear(release));
    System.out.printf("--explain on %,d rows, beyond plain predict%n", EXPLAINED_ROWS);
    print("the release", explaining(release), explaining(release));
    ours.forEach((name, side) -> print(name, explaining(side), explaining(release)));
    printPeers(peers, 2, explaining(release));
    System.out.printf("%d rows of CSV, the whole command%n", FEW_ROWS);
    for (String command : List.of(PREDICT_FEW, EVALUATE_FEW)) {
      String name = command.substring(0, command.indexOf(' '));
      print(name + ", the release", median(release, command), median(release, command));
      print(name, median(now, command), median(release, command));
    }
    double[] scorers = Harness.medians(scorer(now), scorer(release));
    System.out.printf(
        "Scorer takes %.1f microseconds a row, and that of the release %.1f%n",
        1e6 * scorers[0] / SCORER_CALLS, 1e6 * scorers[1] / SCORER_CALLS);
  }

  private void writeTables() throws IOException {
    Files.writeString(folder.resolve("training.csv"), ReleaseBench.narrowCsv(COLUMNS));
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> rows =
          spark
              .range(0, MANY_ROWS, 1, 4)
              .selectExpr(
                  IntStream.range(0, COLUMNS)
                      .mapToObj(j -> "rand(" + 100 * j + ") AS " + NAMES.get(j))
                      .toArray(String[]::new))
              .selectExpr(
                  "*",
                  "10 * sin(pi() * x1 * x2) + 20 * pow(x3 - 0.5, 2) + 10 * x4 + 5 * x5 + randn(1)"
                      + " AS y");
      rows.write().parquet(folder.resolve("many.parquet").toString());
      List<String> lines = new ArrayList<>(List.of(String.join(",", rows.columns())));
      rows.takeAsList(EXPLAINED_ROWS).forEach(row -> lines.add(row.mkString(",")));
      Files.write(folder.resolve("some.csv"), lines);
      Files.write(folder.resolve("few.csv"), lines.subList(0, 1 + FEW_ROWS));
    }
  }

  private Side side(Path root, String name) throws IOException, InterruptedException {
    return new Side(root, train(root, "auto", name), train(root, "linear", name));
  }

  private Path train(Path root, String learner, String name)
      throws IOException, InterruptedException {
    Path model = folder.resolve(name + "-" + learner);
    time(
        new Timing(
            root,
            model,
            "train --data TRAINING --out MODEL --label y --privileged w* --learner " + learner));
    return model;
  }

  private void plan(Path root, Path model, String... commands) {
    Arrays.stream(commands)
        .forEach(
            command -> seconds.putIfAbsent(new Timing(root, model, command), new ArrayList<>()));
  }

  private double time(Timing timing) throws IOException, InterruptedException {
    return Harness.commandSeconds(
        timing.root(),
        0,
        timing.command(),
        Map.of(
            "MODEL", timing.model(),
            "TRAINING", folder.resolve("training.csv"),
            "MANY", folder.resolve("many.parquet"),
            "SOME", folder.resolve("some.csv"),
            "FEW", folder.resolve("few.csv"),
            "OUT", folder.resolve("scored")));
  }

  private double median(Timing timing) {
    return StatUtils.percentile(
        seconds.get(timing).stream().mapToDouble(Double::doubleValue).toArray(), 50);
  }

  private double median(Side side, String command) {
    return median(new Timing(side.root(), side.auto(), command));
  }

  private double beyondLinear(Side side) {
    return median(side, PREDICT_MANY)
        - median(new Timing(side.root(), side.linear(), PREDICT_MANY));
  }

  private double explaining(Side side) {
    return median(side, EXPLAIN) - median(side, PREDICT_SOME);
  }

  private static void printPeers(List<String> peers, int field, double ofRelease) {
    for (String line : peers) {
      String[] fields = line.split("\t", -1);
      print(fields[0], Double.parseDouble(fields[field]), ofRelease);
    }
  }

  private static void print(String name, double seconds, double ofRelease) {
    System.out.printf("  %-28s %6.2f s   ratio %.2f%n", name, seconds, seconds / ofRelease);
  }

  /** Returns a job that scores rows one at a time, with one side's own jar. */
  private static Runnable scorer(Side side) throws IOException, ReflectiveOperationException {
    URL jar = side.root().resolve("target/coupledml.jar").toUri().toURL();
    Class<?> type =
        new URLClassLoader(new URL[] {jar}, ClassLoader.getPlatformClassLoader())
            .loadClass("coupledml.model.Scorer");
    Object scorer = type.getMethod("load", Path.class).invoke(null, side.auto());
    Method score = type.getMethod("score", Map.class);
    List<Map<String, Double>> rows =
        Arrays.stream(Friedman.rows(EXPLAINED_ROWS, COLUMNS, 1))
            .map(
                row ->
                    IntStream.range(0, COLUMNS)
                        .boxed()
                        .collect(Collectors.toMap(NAMES::get, j -> row[j + 2])))
            .toList();
    return () -> {
      try {
        for (int i = 0; i < SCORER_CALLS; i++) {
          score.invoke(scorer, rows.get(i % rows.size()));
        }
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Scorer failed.", e);
      }
    };
  }
}
