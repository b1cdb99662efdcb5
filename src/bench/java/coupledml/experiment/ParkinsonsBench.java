package coupledml.experiment;

import coupledml.spark.CoupledRandomForestRegressor;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/**
 * Parkinson's with the paper's forests, on one split and five λ. The argument is the folder of the
 * public file.
 */
public final class ParkinsonsBench {
  private static final int SEED = 202;

  private ParkinsonsBench() {}

  public static void run(SparkSession spark, String folder) throws IOException {
    TrainTestSplit split =
        new ParkinsonsData(new Experiment.Setting(spark, folder, true, null, step -> {}))
            .split(SEED);
    ParkinsonsExperiment.Protocol full = ParkinsonsExperiment.Protocol.of(true);
    Map<String, CoupledRandomForestRegressor> stages = new LinkedHashMap<>();
    stages.put("labeled-only", full.stage(SEED).setMethod("labeledOnly"));
    stages.put("two-stage", full.stage(SEED).setMethod("twoStage"));
    for (double lambda : new double[] {1e-3, 1e-1, 1e1, 1e3, 1e5}) {
      stages.put("lambda " + lambda, full.stage(SEED).setLambdas(lambda));
    }
    stages.forEach(
        (name, stage) -> {
          long start = System.nanoTime();
          double error = ParkinsonsExperiment.testError(spark, split, stage);
          System.out.printf(
              "%-16s test MSE %6.1f %6.1f s%n", name, error, (System.nanoTime() - start) / 1e9);
        });
  }
}
