package coupledml.bench;

import coupledml.math.BlasGram;
import coupledml.spark.CoupledDictionaryRegressor;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Forward selection of 70 projections or RBF atoms, against scikit-learn's matching pursuit. */
final class DictionaryBench {
  private static final int ROWS = 200_000;
  private static final int ATOMS = 1024;
  private static final int ROUNDS = 70;
  private static final String TUNED = "ten lambdas, five folds, over one";

  private DictionaryBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    double radialTarget = BlasGram.isFaster(2 * ATOMS) ? 1 : 1.5;
    double scanned;
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> frame = rows(spark, ROWS);
      double one = Harness.medians(() -> stage(ATOMS).fit(frame))[0];
      double[] peers =
          Harness.numbers(Harness.python("pursuit_peer.py", "" + ROWS, "" + ATOMS, "" + ROUNDS));
      System.out.printf(
          "%,d rows x (80 + 20) columns, %,d projections a side, %d rounds%n  %-34s %7.2f s%n",
          ROWS, ATOMS, ROUNDS, "two scikit-learn OMP fits", peers[0]);
      Harness.printRatio("one lambda, numFolds 0", one, peers[0], 1);
      Harness.printRatio(TUNED, Harness.seconds(() -> tuned(stage(ATOMS)).fit(frame)), one, 6);
      System.out.printf(
          "The same with RBF atoms, which are scanned%n  %-34s %7.2f s%n",
          "two kernels and two OMP fits", peers[1]);
      Harness.printRatio(
          "one lambda, first fit of the JVM",
          Harness.seconds(() -> radial(ATOMS).fit(frame)),
          peers[1],
          radialTarget);
      scanned = Harness.seconds(() -> radial(ATOMS).fit(frame));
      Harness.printRatio("one lambda, second fit", scanned, peers[1], radialTarget);
      Harness.printRatio(TUNED, Harness.seconds(() -> tuned(radial(ATOMS)).fit(frame)), scanned, 3);
      printShare("half the atoms", Harness.seconds(() -> radial(ATOMS / 2).fit(frame)), scanned);
      Dataset<Row> half = rows(spark, ROWS / 2);
      printShare("half the rows", Harness.seconds(() -> radial(ATOMS).fit(half)), scanned);
    }
    try (SparkSession spark = Harness.spark("local[1]")) {
      Dataset<Row> frame = rows(spark, ROWS);
      printShare("one executor core", Harness.seconds(() -> radial(ATOMS).fit(frame)), scanned);
    }
  }

  private static CoupledDictionaryRegressor tuned(CoupledDictionaryRegressor stage) {
    return stage
        .setLambdas(IntStream.range(0, 10).mapToDouble(i -> Math.pow(10, i * 4 / 9.0)).toArray())
        .setNumFolds(5);
  }

  private static CoupledDictionaryRegressor radial(int atoms) {
    return stage(atoms).setDictionary("rbf");
  }

  private static Dataset<Row> rows(SparkSession spark, int count) {
    return DenseRows.cached(spark, count, 80, 20, 1000, false);
  }

  private static CoupledDictionaryRegressor stage(int atoms) {
    return new CoupledDictionaryRegressor()
        .setPrivilegedCols("privileged")
        .setDictionary("projection")
        .setDictionarySize(atoms)
        .setNumAtoms(ROUNDS)
        .setFinalFit("iterate")
        .setLambdas(100)
        .setNumFolds(0);
  }

  private static void printShare(String what, double seconds, double one) {
    System.out.printf("  %-34s %7.2f s   %.2f of one lambda%n", what, seconds, seconds / one);
  }
}
