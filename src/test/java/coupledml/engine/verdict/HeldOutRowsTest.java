package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.testing.SharedSpark;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class HeldOutRowsTest {
  private static final int ROWS = 300;
  private final Random random = new Random(0);

  /** With so many copies of each row in its group. */
  static HeldOutRows rows(double[] labels, double[][] predictions, double[] weights, int copies) {
    int size = copies * labels.length;
    List<Example> rows =
        IntStream.range(0, size)
            .mapToObj(
                i -> new Example(RowVector.dense(), null, labels[i / copies], 1, 1 + i / copies))
            .toList();
    return new HeldOutRows(
        predictions[0].length == 1 ? new Regression() : new Classification(predictions[0].length),
        new LabeledSample(rows, new int[size], 1, true, true),
        IntStream.range(0, size).mapToObj(i -> predictions[i / copies]).toArray(double[][]::new),
        IntStream.range(0, size).mapToDouble(i -> weights[i / copies]).toArray(),
        0.5);
  }

  private static Dataset<Row> frame(HeldOutRows rows) {
    return SharedSpark.get()
        .createDataFrame(
            IntStream.range(0, rows.weights().length)
                .mapToObj(
                    i ->
                        RowFactory.create(
                            rows.label(i),
                            rows.weights()[i],
                            rows.task().hasClasses() ? rows.decision(i) : rows.number(i),
                            Vectors.dense(rows.outputs()[i])))
                .toList(),
            new StructType()
                .add("label", "double")
                .add("weight", "double")
                .add("prediction", "double")
                .add("probability", SQLDataTypes.VectorType()));
  }

  @Test
  void aNumbersFiguresAreMLlibsAndAGroupCountsOnce() {
    double[] labels = random.doubles(ROWS, 0, 10).toArray();
    double[][] said =
        Arrays.stream(labels)
            .mapToObj(y -> new double[] {y + random.nextGaussian()})
            .toArray(double[][]::new);
    double[] weights = random.doubles(ROWS, 1, 3).toArray();
    HeldOutRows rows = rows(labels, said, weights, 1);
    Map<String, Summary.Estimate> grouped = rows(labels, said, weights, 4).quality();

    assertThat(rows.quality())
        .containsOnlyKeys("rmse", "mae", "r2")
        .allSatisfy(
            (name, figure) -> {
              assertThat(figure.estimate())
                  .isCloseTo(
                      new RegressionEvaluator()
                          .setWeightCol("weight")
                          .setMetricName(name)
                          .evaluate(frame(rows)),
                      within(1e-3))
                  .isStrictlyBetween(figure.low(), figure.high());
              assertThat(grouped.get(name).low()).isCloseTo(figure.low(), within(1e-9));
            });
  }

  @Test
  void twoClassesFiguresAreMLlibs() {
    double[][] said =
        IntStream.range(0, ROWS)
            .mapToObj(i -> (1 + random.nextInt(19)) / 20.0)
            .map(p -> new double[] {1 - p, p})
            .toArray(double[][]::new);
    HeldOutRows rows =
        rows(
            Arrays.stream(said).mapToDouble(p -> random.nextDouble() < p[1] ? 1 : 0).toArray(),
            said,
            random.doubles(ROWS, 1, 3).toArray(),
            1);
    Map<String, Summary.Estimate> quality = rows.quality();
    ToDoubleFunction<String> mllib =
        name ->
            new MulticlassClassificationEvaluator()
                .setWeightCol("weight")
                .setMetricLabel(1)
                .setMetricName(name)
                .evaluate(frame(rows));
    Summary.Threshold even =
        ClassTables.thresholds(rows).stream()
            .filter(one -> one.threshold() == 0.5)
            .findFirst()
            .orElseThrow();

    assertThat(
            new double[] {
              quality.get("accuracy").estimate(),
              quality.get("logLoss").estimate(),
              even.precision(),
              even.recall(),
              quality.get("precision").estimate(),
              quality.get("recall").estimate()
            })
        .containsExactly(
            Stream.of(
                    "accuracy",
                    "logLoss",
                    "precisionByLabel",
                    "recallByLabel",
                    "precisionByLabel",
                    "recallByLabel")
                .mapToDouble(mllib)
                .toArray(),
            within(1e-9));
    assertThat(quality.get("auc").estimate())
        .isCloseTo(
            new BinaryClassificationEvaluator()
                .setRawPredictionCol("probability")
                .setWeightCol("weight")
                .setNumBins(0)
                .evaluate(frame(rows)),
            within(1e-9));
    assertThat(ClassTables.confusion(rows).get(1).get(1))
        .isCloseTo(even.flagged() * even.precision(), within(1e-9));
  }

  @Test
  void theIntervalsOfPrecisionAndRecallCoverForARareClass() {
    // The probability is u⁴ for a uniform u, so the rows above 0.5 are those with u above 0.5^¼.
    double found = (1 - Math.pow(0.5, 1.25)) / 5;
    Map<String, Double> truths =
        Map.of("precision", found / (1 - Math.pow(0.5, 0.25)), "recall", found / 0.2);
    List<Map<String, Summary.Estimate>> tables =
        Stream.generate(() -> random.doubles(100).map(u -> Math.pow(u, 4)).toArray())
            .limit(200)
            .map(
                said ->
                    rows(
                            Arrays.stream(said).map(p -> random.nextDouble() < p ? 1 : 0).toArray(),
                            Arrays.stream(said)
                                .mapToObj(p -> new double[] {1 - p, p})
                                .toArray(double[][]::new),
                            random.doubles(100, 1, 3).toArray(),
                            1)
                        .quality())
            .toList();
    truths.forEach(
        (name, truth) -> {
          List<Summary.Estimate> said = tables.stream().map(table -> table.get(name)).toList();
          assertThat(said.stream().filter(one -> one.low() <= truth && truth <= one.high()).count())
              .isGreaterThanOrEqualTo(190);
          assertThat(
                  said.stream().mapToDouble(one -> one.high() - one.low()).average().orElseThrow())
              .isLessThan(0.65);
        });
  }

  @Test
  void aPerfectScoreOnFewRowsStillHasAWideInterval() {
    double[] labels = IntStream.range(0, 20).mapToDouble(i -> i % 3).toArray();
    Map<String, Summary.Estimate> quality =
        rows(
                labels,
                Arrays.stream(labels)
                    .mapToObj(new Classification(3)::truth)
                    .toArray(double[][]::new),
                DoubleStream.generate(() -> 1).limit(20).toArray(),
                1)
            .quality();
    for (String name : List.of("accuracy", "auc")) {
      assertThat(quality.get(name).estimate()).isCloseTo(1, within(1e-9));
      assertThat(quality.get(name).low()).isBetween(0.5, 0.9);
    }
  }
}
