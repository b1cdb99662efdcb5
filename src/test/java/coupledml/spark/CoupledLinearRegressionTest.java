package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoupledLinearRegressionTest {
  private static final Dataset<Row> ROWS = Golden.assembler().transform(Golden.table());

  private static CoupledLinearRegression stage() {
    return new CoupledLinearRegression().setLabelCol("y").setPrivilegedCols(Golden.W);
  }

  private static CoupledLinearRegression fixed() {
    return stage().setLambdas(1).setAlphaF(2).setAlphaG(0.5).setStandardization(false);
  }

  private static double[] coefficients(CoupledLinearRegressionModel model) {
    return DoubleStream.concat(
            DoubleStream.of(model.intercept()), Arrays.stream(model.coefficients().toArray()))
        .toArray();
  }

  @Test
  void matchesTheGoldenAnswerOverManyPartitions() {
    assertThat(coefficients(fixed().fit(ROWS.repartition(30))))
        .containsExactly(
            Golden.numbers(Golden.expected("linear").getAsJsonArray().get(1), "f"), within(1e-8));
  }

  @Test
  void labeledOnlyWithWeightsAgreesWithMllib() {
    Dataset<Row> weighted = ROWS.withColumn("weight", functions.abs(functions.col("w1")));
    LinearRegressionModel peer =
        new LinearRegression()
            .setLabelCol("y")
            .setWeightCol("weight")
            .fit(weighted.where("y IS NOT NULL"));
    CoupledLinearRegressionModel ours =
        stage().setMethod("labeledOnly").setAlphaF(0).setWeightCol("weight").fit(weighted);
    assertThat(ours.coefficients().toArray())
        .containsExactly(peer.coefficients().toArray(), within(1e-8));
  }

  @Test
  void aTunedFitReadsEachRowOnce() {
    LongAccumulator reads = SharedSpark.get().sparkContext().longAccumulator();
    Dataset<Row> counted =
        SharedSpark.get()
            .createDataFrame(
                ROWS.javaRDD()
                    .map(
                        row -> {
                          reads.add(1);
                          return row;
                        }),
                ROWS.schema());
    stage().fit(counted);
    assertThat(reads.value()).isEqualTo(200);
  }

  @Test
  void textAndGapsInWAreEncodedAsByHand() {
    Dataset<Row> rows =
        ROWS.withColumn("site.kind", functions.expr("CASE WHEN w1 > 0 THEN 'a' ELSE 'b' END"))
            .withColumn("gappy", functions.expr("CASE WHEN w3 < 1 THEN w2 END"));
    double mean = rows.selectExpr("avg(gappy)").first().getDouble(0);
    Dataset<Row> byHand =
        rows.withColumn("a", functions.expr("w1 > 0"))
            .withColumn("b", functions.expr("w1 <= 0"))
            .withColumn("flag", functions.expr("gappy IS NULL"))
            .na()
            .fill(mean, new String[] {"gappy"});
    assertThat(coefficients(fixed().setPrivilegedCols("site.kind", "gappy").fit(rows)))
        .containsExactly(
            coefficients(fixed().setPrivilegedCols("a", "b", "gappy", "flag").fit(byHand)),
            within(1e-10));
  }

  @Test
  void nanInXIsTheTrainingMean() {
    Dataset<Row> gappy =
        Golden.table().withColumn("x1", functions.expr("CASE WHEN x2 < 1 THEN x1 END"));
    double mean = gappy.selectExpr("avg(x1)").first().getDouble(0);
    CoupledLinearRegressionModel model =
        fixed().fit(Golden.assembler().setHandleInvalid("keep").transform(gappy));
    assertThat(coefficients(model))
        .containsExactly(
            coefficients(
                fixed()
                    .fit(Golden.assembler().transform(gappy.na().fill(mean, new String[] {"x1"})))),
            within(1e-10));
    assertThat(model.predict(Vectors.dense(Double.NaN, 1, 1, 1, 1, 1, 1, 1)))
        .isCloseTo(model.predict(Vectors.dense(mean, 1, 1, 1, 1, 1, 1, 1)), within(1e-10));
  }

  @Test
  void sparksCrossValidatorTunesIt(@TempDir Path folder) throws IOException {
    CoupledLinearRegression stage =
        fixed().setNumFolds(0).setLabelCol("label").setPrivilegedCols("w");
    ParamMap[] grid = new ParamGridBuilder().addGrid(stage.alphaF(), new double[] {1e9, 2}).build();
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(stage)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new LabeledRowsEvaluator())
            .setNumFolds(3)
            .fit(SharedSpark.frame(Generated.rows(1, 90, 200, 3, 2, 0.5, 0.2)));
    tuned.save(folder.resolve("tuned").toString());
    assertThat(
            ((CoupledLinearRegressionModel)
                    CrossValidatorModel.load(folder.resolve("tuned").toString()).bestModel())
                .getAlphaF())
        .isEqualTo(2);
  }

  @Test
  void badInputNamesItsCause() {
    Map<String, Runnable> cases = new LinkedHashMap<>();
    cases.put("Did you mean 'w1'", () -> stage().setPrivilegedCols("w11").fit(ROWS));
    cases.put(
        "'x1' is both a feature and privileged", () -> stage().setPrivilegedCols("x1").fit(ROWS));
    cases.put("label 'y' is among the privileged", () -> stage().setPrivilegedCols("y").fit(ROWS));
    cases.put("no labeled rows", () -> stage().fit(ROWS.where("y IS NULL")));
    cases.put("'y' is empty in every row", () -> stage().fit(ROWS.limit(0)));
    cases.put(
        "'w2' holds an infinite value",
        () -> stage().fit(ROWS.withColumn("w2", functions.lit(Double.POSITIVE_INFINITY))));
    cases.put("weight column 'x1' holds '-", () -> stage().setWeightCol("x1").fit(ROWS));
    cases.put("lambdas must be finite and not negative", () -> stage().setLambdas(1, -1));
    cases.put("needs a fixed alphaG", () -> stage().setNu(1).fit(ROWS));
    cases.put(
        "limit is 2048",
        () ->
            stage()
                .setSolver("normal")
                .setLabelCol("label")
                .setPrivilegedCols("w")
                .fit(SharedSpark.frame(Generated.rows(1, 2, 2, 2048, 1, 1, 1))));
    cases.put(
        "takes 8 features, but a row has 2", () -> stage().fit(ROWS).predict(Vectors.dense(1, 2)));
    cases.forEach(
        (message, call) ->
            assertThatThrownBy(call::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
  }
}
