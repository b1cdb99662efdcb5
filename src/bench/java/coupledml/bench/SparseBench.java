package coupledml.bench;

import coupledml.math.Hashes;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The matrix-free solver against one MLlib fit of the same loss, on hashed features. */
final class SparseBench {
  private static final int ROWS = 1_000_000;
  private static final int LABELS = 10_000;
  private static final int COLUMNS = 1 << 18;
  private static final int NON_ZEROS = 40;

  private SparseBench() {}

  static void run(List<String> args) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> frame = rows(spark);
      System.out.printf(
          "%,d rows, 2^18 columns, %d non-zeros a row, %,d labels, heap %d MB%n",
          ROWS, NON_ZEROS, LABELS, Runtime.getRuntime().maxMemory() >> 20);
      compare(
          "squared loss",
          frame,
          () ->
              new LinearRegression()
                  .setLabelCol("truth")
                  .setRegParam(1e-3)
                  .fit(frame.select("features", "truth"))
                  .summary()
                  .totalIterations(),
          new CoupledLinearRegression());
      compare(
          "cross-entropy",
          frame,
          () ->
              new LogisticRegression()
                  .setLabelCol("trueClass")
                  .setRegParam(1e-3)
                  .fit(frame.select("features", "trueClass"))
                  .summary()
                  .totalIterations(),
          new CoupledLogisticRegression().setLabelCol("class"));
    }
  }

  private static void compare(
      String loss, Dataset<Row> frame, Supplier<Integer> peer, CoupledEstimator<?, ?> ours) {
    ours.setPrivilegedCols("w").setLambdas(100).setAlphaF(500).setAlphaG(1000).setNumFolds(0);
    Object[] notes = new Object[2];
    // These fits are long enough to need no warm-up.
    double[] seconds = {
      Harness.seconds(() -> notes[0] = peer.get()),
      Harness.seconds(() -> notes[1] = ours.fit(frame).summary().details())
    };
    System.out.printf("  %-34s %7.2f s   %s iterations%n", "MLlib, " + loss, seconds[0], notes[0]);
    Harness.printRatio("coupledml, " + loss, seconds[1], seconds[0], 1.25);
    System.out.println("    " + notes[1]);
  }

  /** Columns are drawn with a long tail, as words and clicks are. */
  private static Dataset<Row> rows(SparkSession spark) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("w", DataTypes.DoubleType)
            .add("truth", DataTypes.DoubleType)
            .add("trueClass", DataTypes.DoubleType)
            .add("label", DataTypes.DoubleType)
            .add("class", DataTypes.DoubleType);
    Dataset<Row> frame =
        spark
            .createDataFrame(
                spark
                    .range(0, ROWS, 1, 4)
                    .javaRDD()
                    .map(
                        id -> {
                          SplittableRandom random = new SplittableRandom(Hashes.of(0, id));
                          int[] columns =
                              IntStream.generate(
                                      () -> (int) (COLUMNS * Math.pow(random.nextDouble(), 3)))
                                  .distinct()
                                  .limit(NON_ZEROS)
                                  .sorted()
                                  .toArray();
                          double w = random.nextGaussian();
                          double y =
                              Arrays.stream(columns)
                                      .mapToDouble(column -> 0.4 * Math.cos(column))
                                      .sum()
                                  + w
                                  + 0.5 * random.nextGaussian();
                          double positive = y > 0 ? 1 : 0;
                          boolean labeled = id % (ROWS / LABELS) == 0;
                          return RowFactory.create(
                              Vectors.sparse(
                                  COLUMNS,
                                  columns,
                                  DoubleStream.generate(() -> 1).limit(NON_ZEROS).toArray()),
                              w,
                              y,
                              positive,
                              labeled ? y : null,
                              labeled ? positive : null);
                        }),
                schema)
            .cache();
    frame.count();
    return frame;
  }
}
