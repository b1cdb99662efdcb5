package coupledml.engine.data;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLinearRegressionModel;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledLogisticRegressionModel;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledNeuralRegressor;
import coupledml.spark.CoupledRandomForestRegressor;
import coupledml.spark.LabeledRowsEvaluator;
import coupledml.testing.Generated;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells and columns that ordinary tables hold, and that must not ruin a model. */
class OutliersTest {
  private static final List<Example> CLEAN = Generated.rows(1, 80, 600, 4, 1, 1, 0.3);
  private static final List<Example> TEST = Generated.rows(2, 400, 0, 4, 1, 1, 0.3);

  static Stream<CoupledEstimator<?, ?>> regressors() {
    return Stream.<CoupledEstimator<?, ?>>of(
        new CoupledAutoRegressor().setNumFolds(0),
        new CoupledLinearRegression(),
        new CoupledLinearRegression().setSolver("iterative"),
        new CoupledRandomForestRegressor()
            .setNumTrees(10)
            .setNumFolds(2)
            .setLambdas(1)
            .setMaxIter(2),
        new CoupledDictionaryRegressor().setNumFolds(2).setLambdas(1).setDictionarySize(100),
        new CoupledNeuralRegressor()
            .setHiddenLayersF(2)
            .setHiddenLayersG(2)
            .setMaxIter(30)
            .setNumFolds(2));
  }

  private static CoupledModel<?> fit(CoupledEstimator<?, ?> stage, List<Example> rows) {
    return stage.setPrivilegedCols("w").fit(SharedSpark.frame(rows));
  }

  private static double error(CoupledModel<?> model, List<Example> rows) {
    return rows.stream()
        .mapToDouble(row -> Math.pow(model.deployment().predict(row.x())[0] - row.label(), 2))
        .average()
        .orElseThrow();
  }

  private static List<Example> withCell(List<Example> rows, int row, int column, double value) {
    List<Example> changed = new ArrayList<>(rows);
    double[] x = rows.get(row).x().toArray().clone();
    x[column] = value;
    changed.set(row, Generated.withX(rows.get(row), x));
    return changed;
  }

  private static List<Example> withColumn(
      List<Example> rows, java.util.function.IntToDoubleFunction cell) {
    return IntStream.range(0, rows.size())
        .mapToObj(
            i ->
                Generated.withX(
                    rows.get(i),
                    rows.get(i).x().followedBy(RowVector.dense(cell.applyAsDouble(i))).toArray()))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("regressors")
  void wildCellsOfEveryKindCostLittleAndAreNamed(CoupledEstimator<?, ?> stage) {
    List<Example> rows =
        withCell(withCell(withCell(CLEAN, 300, 0, 99999), 7, 1, -999), 301, 0, Double.NaN);
    rows.set(9, Generated.withLabel(rows.get(9), 88888));
    rows.set(302, rows.get(302).withW(RowVector.dense(1e12)));
    CoupledModel<?> model = fit(stage, rows);
    assertThat(error(model, withCell(TEST, 0, 0, 99999)))
        .isLessThan(1.15 * error(fit(stage, CLEAN), TEST));
    assertThat(String.join(" ", model.summary().warnings()))
        .contains(
            "'features[0]' holds 99999",
            "'features[1]' holds -999",
            "'label' holds 88888",
            "'w[0]' holds 1000000000000",
            "If the outliers are codes for a missing value, leave such cells empty.");
  }

  @ParameterizedTest
  @MethodSource("regressors")
  void aColumnOfRoundingNoiseIsConstant(CoupledEstimator<?, ?> stage) {
    CoupledModel<?> model = fit(stage, withColumn(CLEAN, i -> i % 3 == 0 ? 0.1 + 0.2 : 0.3));
    assertThat(error(model, withColumn(TEST, i -> 400)))
        .isCloseTo(error(model, withColumn(TEST, i -> 0.3)), within(1e-9))
        .isLessThan(2);
  }

  @Test
  void aWildCellIsFoundAmongThousandsOfSparseColumns() {
    UnaryOperator<List<Example>> widened =
        rows ->
            rows.stream()
                .map(
                    row ->
                        new Example(
                            new RowVector(9000, new int[] {0, 10, 5000, 8999}, row.x().values()),
                            row.w(),
                            row.label(),
                            1,
                            0))
                .toList();
    CoupledModel<?> model =
        fit(new CoupledLinearRegression(), widened.apply(withCell(CLEAN, 300, 0, 99999)));
    assertThat(error(model, widened.apply(TEST))).isLessThan(1.3);
    assertThat(model.summary().warnings()).anyMatch(warning -> warning.contains("99999"));
  }

  @Test
  void aFarCellThatItsLabelBearsOutIsKept() {
    List<Example> rows = withCell(CLEAN, 7, 0, 5000);
    rows.set(7, Generated.withLabel(rows.get(7), 5001));
    assertThat(
            fit(new CoupledLinearRegression(), rows)
                .deployment()
                .predict(RowVector.dense(4000, 0, 0, 0))[0])
        .isCloseTo(4000, withinPercentage(2));
  }

  @Test
  void aRareFlagWithAGapIsNotScaled() {
    List<Example> rows =
        withColumn(CLEAN, i -> i == 3 ? Double.NaN : i > 80 && i % 30 == 0 ? 1 : 0);
    CoupledEstimator<?, ?> ridge =
        new CoupledLinearRegression().setMethod("labeledOnly").setAlphaF(1);
    // Unscaled, the gap's 0.03 can earn no more than 0.03 of its row's residual.
    assertThat(((CoupledLinearRegressionModel) fit(ridge, rows)).coefficients().apply(4))
        .isCloseTo(0, within(0.1));
  }

  @Test
  void theIndexOfUnknownLabelsIsNoClass() {
    Dataset<Row> rows =
        SharedSpark.frame(CLEAN)
            .withColumn(
                "word", expr("CASE WHEN label > 0 THEN 'up' WHEN label <= 0 THEN 'down' END"))
            .drop("label");
    Dataset<Row> indexed =
        new StringIndexer()
            .setInputCol("word")
            .setOutputCol("label")
            .setHandleInvalid("keep")
            .fit(rows)
            .transform(rows);
    CoupledLogisticRegressionModel model =
        new CoupledLogisticRegression().setPrivilegedCols("w").setNumFolds(2).fit(indexed);
    assertThat(
            new LabeledRowsEvaluator().setMetricName("accuracy").evaluate(model.transform(indexed)))
        .isGreaterThan(0.6);
    assertThat(model.numClasses()).isEqualTo(2);
    assertThat(model.summary().rows()).isEqualTo(new Summary.Rows(80, 600, 0));
  }

  @Test
  void whatReachesTheDriverDoesNotGrowWithPartitionsTimesColumns() throws Exception {
    SplittableRandom random = new SplittableRandom(0);
    List<Example> rows =
        CLEAN.stream()
            .map(
                row ->
                    new Example(
                        new RowVector(
                            1 << 20,
                            random.ints(0, 1 << 20).distinct().limit(4).sorted().toArray(),
                            new double[] {1, 1, 2, 1}),
                        row.w(),
                        row.label(),
                        1,
                        0))
            .toList();
    java.util.concurrent.atomic.LongAdder bytes = new java.util.concurrent.atomic.LongAdder();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd event) {
            bytes.add(event.taskMetrics().resultSize());
          }
        };
    org.apache.spark.SparkContext context = SharedSpark.get().sparkContext();
    context.addSparkListener(listener);
    try {
      new CoupledLinearRegression()
          .setPrivilegedCols("w")
          .fit(SharedSpark.frame(rows).repartition(24));
      context.listenerBus().waitUntilEmpty();
    } finally {
      context.removeSparkListener(listener);
    }
    assertThat(bytes.sum()).isLessThan(2L << 20);
  }

  /**
   * Among the labeled rows the last column is a fiftieth as wide, or all but a copy of the first.
   */
  @ParameterizedTest
  @ValueSource(strings = {"narrow", "copy"})
  void whatTheLabeledRowsBarelyShowEarnsNoHugeCoefficient(String kind) {
    for (int seed = 0; seed < 12; seed++) {
      List<Example> rows = Generated.rows(seed, 80, 600, 4, 1, 1, 0.3);
      SplittableRandom random = new SplittableRandom(seed);
      List<Example> wider =
          withColumn(
              rows,
              i ->
                  i >= 80
                      ? random.nextGaussian()
                      : 0.02 * random.nextGaussian()
                          + (kind.equals("copy") ? rows.get(i).x().get(3) : 0));
      Deployment model = LinearFits.tuned(wider).deployment();
      assertThat(
              withColumn(TEST, i -> random.nextGaussian()).stream()
                  .mapToDouble(row -> Math.pow(model.predict(row.x())[0] - row.label(), 2))
                  .average()
                  .orElseThrow())
          .as("seed " + seed)
          .isLessThan(1.5);
    }
  }

  @Test
  void aHeavyTailThatTheLabelsDoShowKeepsItsCoefficient() {
    SplittableRandom random = new SplittableRandom(3);
    List<Example> rows =
        withColumn(CLEAN, i -> (i < 80 ? 2 : 100) * random.nextGaussian()).stream()
            .map(row -> Generated.withLabel(row, row.label() + row.x().get(4)))
            .toList();
    assertThat(LinearFits.part(LinearFits.tuned(rows).summary(), "f")[5]).isCloseTo(1, within(0.2));
  }

  @ParameterizedTest
  @MethodSource("regressors")
  void aNarrowColumnDoesNoSilentHarm(CoupledEstimator<?, ?> stage) {
    SplittableRandom random = new SplittableRandom(4);
    CoupledModel<?> model =
        fit(stage, withColumn(CLEAN, i -> (i < 80 ? 0.02 : 1) * random.nextGaussian()));
    assertThat(error(model, withColumn(TEST, i -> random.nextGaussian()))).isLessThan(2);
  }
}
