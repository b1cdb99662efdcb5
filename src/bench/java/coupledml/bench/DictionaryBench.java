package coupledml.bench;

import coupledml.spark.CoupledDictionaryRegressor;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Forward selection of 70 atoms from random projections, against scikit-learn's matching pursuit.
 */
final class DictionaryBench {
  private static final int ROWS = 200_000;
  private static final int ATOMS = 1024;
  private static final int ROUNDS = 70;

  private DictionaryBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    double scanned;
    try (SparkSession spark = Harness.spark()) {
      Dataset<Row> frame = rows(spark, ROWS);
      double one = Harness.medians(() -> stage(ATOMS).fit(frame))[0];
      double peer =
          Double.parseDouble(
              Harness.python("pursuit_peer.py", "" + ROWS, "" + ATOMS, "" + ROUNDS).strip());
      System.out.printf(
          "%,d rows x (80 + 20) columns, %,d projections a side, %d rounds%n  %-34s %7.2f s%n",
          ROWS, ATOMS, ROUNDS, "two scikit-learn OMP fits", peer);
      Harness.printRatio("one lambda, numFolds 0", one, peer, 1);
      Harness.printRatio(
          "ten lambdas, five folds, over one",
          Harness.seconds(
              () ->
                  stage(ATOMS)
                      .setLambdas(
                          IntStream.range(0, 10)
                              .mapToDouble(i -> Math.pow(10, i * 4 / 9.0))
                              .toArray())
                      .setNumFolds(5)
                      .fit(frame)),
          one,
          6);
      System.out.println("The same with RBF atoms, which are scanned");
      scanned = Harness.seconds(() -> radial(ATOMS).fit(frame));
      System.out.printf(
          "  %-34s %7.2f s   %.2f of the two OMP fits%n",
          "one lambda, numFolds 0", scanned, scanned / peer);
      printShare("half the atoms", Harness.seconds(() -> radial(ATOMS / 2).fit(frame)), scanned);
      Dataset<Row> half = rows(spark, ROWS / 2);
      printShare("half the rows", Harness.seconds(() -> radial(ATOMS).fit(half)), scanned);
    }
    try (SparkSession spark = Harness.spark("local[1]")) {
      Dataset<Row> frame = rows(spark, ROWS);
      printShare("one executor core", Harness.seconds(() -> radial(ATOMS).fit(frame)), scanned);
    }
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
