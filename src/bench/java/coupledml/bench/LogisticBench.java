package coupledml.bench;

import coupledml.spark.CoupledLogisticRegression;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The logistic learner against one MLlib fit over the same cached rows and columns. */
final class LogisticBench {
  private LogisticBench() {}

  static void run(List<String> args) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> frame = DenseRows.cached(spark, 2_000_000, 80, 20, 1000, true);
      Dataset<Row> peerColumns = frame.select("all", "truth");
      LogisticRegression peer =
          new LogisticRegression().setFeaturesCol("all").setLabelCol("truth").setRegParam(0.01);
      CoupledLogisticRegression fixed =
          new CoupledLogisticRegression()
              .setPrivilegedCols("privileged")
              .setLambdas(600)
              .setAlphaF(1000)
              .setAlphaG(600)
              .setNumFolds(0);
      CoupledLogisticRegression tuned =
          new CoupledLogisticRegression().setPrivilegedCols("privileged");
      Object[] passes = new Object[3];
      double[] seconds =
          Harness.medians(
              () -> passes[0] = peer.fit(peerColumns).summary().totalIterations(),
              () -> passes[1] = fixed.fit(frame).summary().details().get("passes"),
              () -> passes[2] = tuned.fit(frame).summary().details().get("passes"));
      System.out.printf(
          "2,000,000 rows x (80 + 20) columns, 1,000 labels%n  %-34s %7.2f s   %s iterations%n",
          "one MLlib LogisticRegression fit", seconds[0], passes[0]);
      Harness.printRatio(
          "fixed, numFolds 0 (" + passes[1] + " passes)", seconds[1], seconds[0], 0.75);
      Harness.printRatio("tuned (" + passes[2] + " passes)", seconds[2], seconds[0], 2);
    }
  }
}
