package coupledml.bench;

import coupledml.cluster.SparkCells;
import coupledml.engine.data.Layout;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledRandomForestRegressionModel;
import coupledml.spark.CoupledRandomForestRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.RandomForestRegressor;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** One labeled-only forest of depth 12 and leaf size 4 on 19 columns, beside its peers. */
final class ForestBench {
  private static final int COLUMNS = 19;
  private static final int TEST_ROWS = 20_000;
  private static final int MLLIB_TREES = 20;

  private ForestBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("coupledml-forest");
    try (SparkSession spark = Harness.spark()) {
      blocks(spark);
      if (args.contains("blocks")) {
        return;
      }
      speed(spark, folder, 5300, 1400, 0.5);
      speed(spark, folder, 500_000, 20, 0.25);
      System.out.println(
          "Test MSE of 200 trees on 5,300 rows, when a tenth of them have another weight");
      for (double weight : new double[] {1e-4, 1, 1e2, 1e6}) {
        double[][] rows = rows(5300, weight);
        double ours = testError(stage(200).fit(frame(spark, rows)));
        double peer =
            Double.parseDouble(peers(folder, rows, "weighted", 200).get(0).split("\t", -1)[2]);
        System.out.printf(
            "  weight %-8s %.4f, scikit-learn's trees %.4f, ratio %.3f%n",
            weight, ours, peer, ours / peer);
      }
    } finally {
      Harness.delete(folder);
    }
  }

  /** Row blocks beside the broadcast table: with every label, and coupled with few. */
  private static void blocks(SparkSession spark) {
    Dataset<Row> every = frame(spark, rows(400_000, 1));
    Dataset<Row> few =
        every
            .withColumn("w", functions.expr("label + randn(1)"))
            .withColumn("label", functions.expr("CASE WHEN rand(2) < 0.002 THEN label END"));
    paths("400,000 rows x 20 trees", every, stage(20));
    paths(
        "The same with 800 labels, coupled for two rounds",
        few,
        stage(20).setMethod("coupled").setPrivilegedCols("w").setLambdas(500).setMaxIter(2));
  }

  private static void paths(String title, Dataset<Row> frame, CoupledRandomForestRegressor stage) {
    CoupledModel<?>[] models = new CoupledModel<?>[2];
    double[] seconds =
        Harness.medians(
            () -> models[0] = stage.setMaxBroadcastMB(256).fit(frame),
            () -> models[1] = stage.setMaxBroadcastMB(0).fit(frame));
    System.out.printf(
        "%s%n  broadcast, test MSE %-14.4f %7.2f s%n", title, testError(models[0]), seconds[0]);
    Harness.printRatio(
        String.format("row blocks, test MSE %.4f", testError(models[1])),
        seconds[1],
        seconds[0],
        2);
  }

  private static double[][] rows(int count, double tenthWeight) {
    return Friedman.rows(count, COLUMNS, tenthWeight);
  }

  private static Dataset<Row> frame(SparkSession spark, double[][] rows) {
    StructType schema =
        new StructType()
            .add("label", DataTypes.DoubleType)
            .add("weight", DataTypes.DoubleType)
            .add(SparkCells.vectorField("features", Layout.numbered(COLUMNS, 0).featureNames()));
    JavaRDD<double[]> spread =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(List.of(rows), 4);
    // The checkpoint keeps the driver's rows out of every later task.
    return spark
        .createDataFrame(
            spread.map(
                row ->
                    RowFactory.create(
                        row[0], row[1], Vectors.dense(Arrays.copyOfRange(row, 2, row.length)))),
            schema)
        .localCheckpoint();
  }

  private static CoupledRandomForestRegressor stage(int trees) {
    return new CoupledRandomForestRegressor()
        .setMethod("labeledOnly")
        .setWeightCol("weight")
        .setNumTrees(trees)
        .setMaxDepth(12)
        .setMinInstancesPerNode(4)
        .setNumFolds(0);
  }

  private static double testError(CoupledModel<?> model) {
    return Arrays.stream(rows(TEST_ROWS, 1))
        .parallel()
        .mapToDouble(
            row ->
                Math.pow(
                    model.predict(Vectors.dense(Arrays.copyOfRange(row, 2, row.length))) - row[0],
                    2))
        .average()
        .orElseThrow();
  }

  /** One line a peer: its name, its seconds and its test error. */
  private static List<String> peers(Path folder, double[][] rows, String mode, int trees)
      throws IOException, InterruptedException {
    return Harness.python(
            "forest_peers.py",
            mode,
            Harness.writeMatrix(folder.resolve("train.npy"), rows),
            Harness.writeMatrix(folder.resolve("test.npy"), rows(TEST_ROWS, 1)),
            "" + trees)
        .lines()
        .toList();
  }

  private static void speed(SparkSession spark, Path folder, int count, int trees, double target)
      throws IOException, InterruptedException {
    double[][] rows = rows(count, 1);
    Dataset<Row> frame = frame(spark, rows);
    CoupledRandomForestRegressionModel[] model = new CoupledRandomForestRegressionModel[1];
    double seconds = Harness.medians(() -> model[0] = stage(trees).fit(frame))[0];
    System.out.printf("%,d rows x %,d trees%n", count, trees);
    List<String[]> peers =
        peers(folder, rows, "speed", trees).stream().map(line -> line.split("\t", -1)).toList();
    peers.forEach(
        peer ->
            System.out.printf(
                "  %-34s %7.2f s   test MSE %.3f%n",
                peer[0], Double.parseDouble(peer[1]), Double.parseDouble(peer[2])));
    RandomForestRegressor mllib =
        new RandomForestRegressor()
            .setNumTrees(MLLIB_TREES)
            .setMaxDepth(12)
            .setMinInstancesPerNode(4);
    System.out.printf(
        "  %-34s %7.2f s%n",
        "MLlib, only " + MLLIB_TREES + " trees", Harness.seconds(() -> mllib.fit(frame)));
    Harness.printRatio(
        String.format("coupledml, test MSE %.3f", testError(model[0])),
        seconds,
        Double.parseDouble(peers.get(0)[1]),
        target);
    String saved = folder.resolve("model" + count).toString();
    long start = System.nanoTime();
    model[0].save(saved);
    CoupledRandomForestRegressionModel.load(saved)
        .transform(frame)
        .agg(functions.sum("prediction"))
        .first();
    System.out.printf(
        "  %-34s %7.2f s%n", "save, load and score every row", (System.nanoTime() - start) / 1e9);
  }
}
