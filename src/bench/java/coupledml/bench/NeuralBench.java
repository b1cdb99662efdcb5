package coupledml.bench;

import coupledml.engine.data.Layout;
import coupledml.spark.CoupledNeuralRegressionModel;
import coupledml.spark.CoupledNeuralRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The default neural regressor on a curved target, against scikit-learn's labeled-only perceptron.
 */
final class NeuralBench {
  private static final int LABELED = 200;
  private static final int UNLABELED = 4000;
  private static final int TEST = 5000;
  private static final int X_SIZE = 8;

  private NeuralBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("coupledml-neural");
    try (SparkSession spark = Harness.spark()) {
      StructType schema =
          new StructType()
              .add("label", DataTypes.DoubleType)
              .add("features", SQLDataTypes.VectorType())
              .add("w", SQLDataTypes.VectorType());
      for (int seed = 0; seed < 3; seed++) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] rows =
            Stream.generate(() -> row(random))
                .limit(LABELED + UNLABELED + TEST)
                .toArray(double[][]::new);
        Dataset<Row> frame =
            spark.createDataFrame(
                IntStream.range(0, LABELED + UNLABELED)
                    .mapToObj(
                        i ->
                            RowFactory.create(
                                i < LABELED ? rows[i][0] : null,
                                x(rows[i]),
                                Vectors.dense(
                                    Arrays.copyOfRange(rows[i], 1 + X_SIZE, rows[i].length))))
                    .toList(),
                schema);
        long start = System.nanoTime();
        CoupledNeuralRegressionModel model =
            new CoupledNeuralRegressor().setPrivilegedCols("w").fit(frame);
        double seconds = (System.nanoTime() - start) / 1e9;
        double error =
            Arrays.stream(rows)
                .skip(LABELED + UNLABELED)
                .mapToDouble(row -> Math.pow(model.predict(x(row)) - row[0], 2))
                .average()
                .orElseThrow();
        double peer =
            Double.parseDouble(
                Harness.python(
                        "perceptron_peer.py",
                        Harness.writeMatrix(folder.resolve("rows.npy"), rows),
                        "" + X_SIZE,
                        "" + LABELED,
                        "" + TEST)
                    .strip());
        System.out.printf(
            "seed %d: test MSE %.3f, scikit-learn %.3f, ratio %.3f (target: at most 0.95), %.0f s,"
                + " %s%n",
            seed, error, peer, error / peer, seconds, model.summary().details());
      }
    } finally {
      Harness.delete(folder);
    }
  }

  /** The label, X, and W: the two hidden terms of the label, and one column of noise. */
  private static double[] row(SplittableRandom random) {
    double[] v = DoubleStream.generate(random::nextGaussian).limit(X_SIZE + 4).toArray();
    v[0] =
        1.5 * Math.sin(1.5 * v[1])
            + v[2] * v[3]
            + 0.5 * v[4] * v[4]
            + 1.2 * v[X_SIZE + 1]
            + 0.8 * v[X_SIZE + 2]
            + 0.3 * v[0];
    return v;
  }

  private static Vector x(double[] row) {
    return Vectors.dense(Arrays.copyOfRange(row, 1, 1 + X_SIZE));
  }

  /** The first seed's training rows. */
  static String csv() {
    SplittableRandom random = new SplittableRandom(0);
    return IntStream.range(0, LABELED + UNLABELED)
        .mapToObj(
            i -> {
              double[] row = row(random);
              return (i < LABELED ? row[0] : "")
                  + Arrays.stream(row)
                      .skip(1)
                      .mapToObj(cell -> "," + cell)
                      .collect(Collectors.joining());
            })
        .collect(
            Collectors.joining(
                "\n",
                "y," + String.join(",", Layout.numbered(X_SIZE, 0).featureNames()) + ",w1,w2,w3\n",
                "\n"));
  }
}
