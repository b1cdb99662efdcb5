package coupledml.bench;

import coupledml.experiment.ParkinsonsBench;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;

/** Runs one benchmark by name. Each prints its times beside a peer's from the same run. */
public final class Bench {
  private static final SortedMap<String, Benchmark> ALL = new TreeMap<>();

  static {
    ALL.put("accuracy", AccuracyBench::run);
    ALL.put("algebra", AlgebraBench::run);
    ALL.put("auto", AutoBench::run);
    ALL.put("boosting", BoostingBench::run);
    ALL.put("dictionary", DictionaryBench::run);
    ALL.put("files", FilesBench::run);
    ALL.put("forest", ForestBench::run);
    ALL.put("linear", LinearBench::run);
    ALL.put("logistic", LogisticBench::run);
    ALL.put("neural", NeuralBench::run);
    ALL.put("numbers", NumbersBench::run);
    ALL.put(
        "parkinsons",
        args -> {
          try (SparkSession spark = Harness.spark()) {
            ParkinsonsBench.run(spark, args.isEmpty() ? "." : args.get(0));
          }
        });
    ALL.put("predict", PredictBench::run);
    ALL.put("release", ReleaseBench::run);
    ALL.put("sparse", SparseBench::run);
    ALL.put("scoring", ScoringBench::run);
    ALL.put("scale", ScaleBench::run);
    ALL.put("tables", TablesBench::run);
    ALL.put("traffic", TrafficBench::run);
    ALL.put(
        "verdict",
        args -> {
          AgainstBench.run(args);
          HeavyTailBench.run(args);
          PopulationBench.run(args);
          SelectedLabelsBench.run(args);
          VerdictBench.run(args);
        });
  }

  private Bench() {}

  interface Benchmark {
    void run(List<String> args) throws Exception;
  }

  public static void main(String[] args) throws Exception {
    Benchmark benchmark = args.length == 0 ? null : ALL.get(args[0]);
    if (benchmark == null) {
      System.err.println(
          "Usage: jobs/bench NAME, where NAME is one of " + String.join(", ", ALL.keySet()) + ".");
      System.exit(2);
      return;
    }
    Harness.silenceLogs();
    Locale.setDefault(Locale.ROOT);
    System.out.printf(
        "%d cores, Java %s%n", Runtime.getRuntime().availableProcessors(), Runtime.version());
    benchmark.run(List.of(args).subList(1, args.length));
  }
}
