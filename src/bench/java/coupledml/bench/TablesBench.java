package coupledml.bench;

import static java.util.Objects.requireNonNull;

import coupledml.math.RowVector;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledRandomForestRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Test error on public tables with few labels, as a ratio to scikit-learn's cross-validated model
 * on the same splits. {@code real_tables.py} writes the splits and the peer's errors.
 */
final class TablesBench {
  private static final Map<String, Supplier<CoupledEstimator<?, ?>>> LEARNERS = new TreeMap<>();

  static {
    LEARNERS.put("linear", CoupledLinearRegression::new);
    LEARNERS.put("forest", CoupledRandomForestRegressor::new);
    LEARNERS.put("logistic", CoupledLogisticRegression::new);
  }

  private TablesBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    String learner = args.isEmpty() ? "linear" : args.get(0);
    Supplier<CoupledEstimator<?, ?>> estimator =
        requireNonNull(LEARNERS.get(learner), "The learner must be one of " + LEARNERS.keySet());
    Path folder = Files.createTempDirectory("coupledml-tables");
    try (SparkSession spark = Harness.spark()) {
      // Each line: table, "real" or "noise", file, the size of X, the peer's test error.
      Map<String, Map<String, double[]>> totals = new LinkedHashMap<>();
      for (String line :
          Harness.python("real_tables.py", learner, folder.toString()).lines().toList()) {
        String[] fields = line.split("\t", -1);
        double[] total =
            totals
                .computeIfAbsent(fields[1], unused -> new LinkedHashMap<>())
                .computeIfAbsent(fields[0], unused -> new double[2]);
        total[0] +=
            testError(spark, estimator.get(), Path.of(fields[2]), Integer.parseInt(fields[3]));
        total[1] += Double.parseDouble(fields[4]);
      }
      totals.forEach(
          (kind, tables) -> {
            System.out.printf("Test error over the peer's, W %s%n", kind);
            tables.forEach(
                (table, total) -> System.out.printf("  %-28s %.3f%n", table, total[0] / total[1]));
            System.out.printf(
                "  %-28s %.3f%n",
                "geometric mean",
                Math.exp(
                    tables.values().stream()
                        .mapToDouble(total -> Math.log(total[0] / total[1]))
                        .average()
                        .orElseThrow()));
          });
    } finally {
      Harness.delete(folder);
    }
  }

  /** A row of the file is its part (0 labeled, 1 unlabeled, 2 test), its label, X and W. */
  private static double testError(
      SparkSession spark, CoupledEstimator<?, ?> estimator, Path file, int xSize)
      throws IOException {
    List<double[]> rows =
        Files.readAllLines(file).stream()
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    StructType schema =
        new StructType()
            .add("label", DataTypes.DoubleType)
            .add("features", SQLDataTypes.VectorType())
            .add("privileged", SQLDataTypes.VectorType());
    List<Row> training =
        rows.stream()
            .filter(row -> row[0] < 2)
            .map(
                row ->
                    RowFactory.create(
                        row[0] == 0 ? row[1] : null,
                        Vectors.dense(Arrays.copyOfRange(row, 2, 2 + xSize)),
                        Vectors.dense(Arrays.copyOfRange(row, 2 + xSize, row.length))))
            .toList();
    CoupledModel<?> model =
        estimator.setPrivilegedCols("privileged").fit(spark.createDataFrame(training, schema));
    return rows.stream()
        .filter(row -> row[0] == 2)
        .mapToDouble(
            row -> {
              double[] output =
                  model
                      .deployment()
                      .predict(RowVector.dense(Arrays.copyOfRange(row, 2, 2 + xSize)));
              return Math.pow(output[output.length - 1] - row[1], 2);
            })
        .average()
        .orElseThrow();
  }
}
