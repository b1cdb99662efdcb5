package coupledml.bench;

import coupledml.spark.CoupledLinearRegression;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The linear learner against one MLlib fit over the same cached rows and columns. */
final class LinearBench {
  private LinearBench() {}

  static void run(List<String> args) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      compare(
          spark,
          2_000_000,
          80,
          20,
          "tuned, with the comparison",
          new CoupledLinearRegression(),
          0.3);
      compare(
          spark,
          200_000,
          400,
          100,
          "fixed, numFolds 0",
          new CoupledLinearRegression().setLambdas(1).setAlphaF(1).setAlphaG(1).setNumFolds(0),
          0.33);
    }
  }

  private static void compare(
      SparkSession spark,
      int rows,
      int xSize,
      int wSize,
      String what,
      CoupledLinearRegression ours,
      double target) {
    Dataset<Row> frame = DenseRows.cached(spark, rows, xSize, wSize, 1000, false);
    LinearRegression peer =
        new LinearRegression().setFeaturesCol("all").setLabelCol("truth").setRegParam(0.01);
    Dataset<Row> peerColumns = frame.select("all", "truth");
    double[] seconds =
        Harness.medians(
            () -> peer.fit(peerColumns), () -> ours.setPrivilegedCols("privileged").fit(frame));
    System.out.printf(
        "%,d rows x (%d + %d) columns, 1,000 labels%n  %-34s %7.2f s%n",
        rows, xSize, wSize, "one MLlib LinearRegression fit", seconds[0]);
    Harness.printRatio(what, seconds[1], seconds[0], target);
    frame.unpersist(true);
  }
}
