package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.model.Prediction;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.Binarizer;
import org.apache.spark.ml.feature.StandardScaler;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pipeline on raw columns, beside the command line on the same rows. */
class ColumnEncoderTest {
  private static final String[] X = {"ward", "dose.mg", "seen", "code", "smoker", "note"};
  private static final Dataset<Row> RAW =
      Golden.table()
          .selectExpr(
              "y",
              "c",
              "w1",
              "CASE WHEN x1 < -0.5 THEN 'East' WHEN x1 < 0.5 THEN ' west' WHEN x1 < 1.5 THEN"
                  + " 'north' END AS ward",
              "CASE WHEN x3 < 1.5 THEN x2 END AS `dose.mg`",
              "date_add(DATE '2024-01-01', CAST(30 * x4 AS INT)) AS seen",
              "CAST(abs(x5) AS INT) AS code",
              "x6 > 1 AS smoker",
              "concat('seen at ', x7, x8) AS note");

  @TempDir Path folder;

  private static ColumnEncoder encoder() {
    return new ColumnEncoder().setInputCols(X).setCategoricalCols("code");
  }

  private static CoupledEstimator<?, ?> quick(CoupledEstimator<?, ?> stage, String label) {
    return stage
        .setLabelCol(label)
        .setPrivilegedCols("w1")
        .setLambdas(1)
        .setAlphaF(2)
        .setAlphaG(3)
        .setNumFolds(0);
  }

  private static PipelineModel fit(PipelineStage... stages) {
    return new Pipeline().setStages(stages).fit(RAW);
  }

  private static double[] predictions(PipelineModel model) {
    return model.transform(RAW.drop("y", "c", "w1")).collectAsList().stream()
        .mapToDouble(row -> row.getAs("prediction"))
        .toArray();
  }

  @Test
  void itEncodesAsTrainDoesAndItsPipelineServesEveryCommand() throws IOException {
    Path table = folder.resolve("table");
    RAW.coalesce(1).write().parquet(table.toString());
    Cli.ok(
        "train --label y --privileged w1 --ignore c --categorical code --lambda 1 --alpha-f 2"
            + " --alpha-g 3 --folds 0 --data",
        table,
        "--out",
        folder.resolve("trained"));
    PipelineModel trained = PipelineModel.load(folder + "/trained/model");
    new Pipeline()
        .setStages(new PipelineStage[] {encoder(), quick(new CoupledLinearRegression(), "y")})
        .save(folder + "/unfitted");
    PipelineModel fitted = Pipeline.load(folder + "/unfitted").fit(RAW.repartition(3));
    double[] expected = predictions(trained);
    assertThat(predictions(fitted)).containsExactly(expected, within(1e-9));

    fitted.save(folder + "/fitted");
    Summary summary = Scorer.load(folder + "/fitted").summary();
    assertThat(summary.features()).containsExactly("code", "dose.mg", "seen", "smoker", "ward");
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("'note' was left out"));
    assertThat(predictions(PipelineModel.load(folder + "/fitted")))
        .containsExactly(expected, within(1e-9));
    Cli.ok(
        "predict --model",
        folder.resolve("fitted"),
        "--data",
        table,
        "--out",
        folder.resolve("scored.csv"));
    assertThat(Cli.lastColumn(folder.resolve("scored.csv")))
        .containsExactly(expected, within(1e-9));
    Cli.ok("export --model", folder.resolve("fitted"), "--onnx", folder.resolve("model.onnx"));
    assertThat(folder.resolve("model.onnx"))
        .hasBinaryContent(Pipelines.toOnnx(fitted))
        .hasBinaryContent(Scorer.load(folder + "/fitted").toOnnx());
  }

  @Test
  void scorerTakesAClassifiersClassesAndThreshold() throws IOException {
    PipelineModel fitted =
        fit(encoder(), quick(new CoupledLogisticRegression().setThreshold(0.999), "c"));
    fitted.save(folder + "/fitted");
    Row row =
        fitted.transform(RAW).collectAsList().stream()
            .max(Comparator.comparingDouble(one -> one.<Vector>getAs("probability").apply(1)))
            .orElseThrow();
    Map<String, Object> cells = new HashMap<>();
    Arrays.stream(X).forEach(name -> cells.put(name, row.getAs(name)));
    Prediction prediction = Scorer.load(folder + "/fitted").score(cells);
    assertThat(prediction.value())
        .isEqualTo(row.<Vector>getAs("probability").apply(1))
        .isGreaterThan(0.5);
    assertThat(prediction.label()).isEqualTo("0");
  }

  @Test
  void aStageThatNeedsSparkIsNamed() throws IOException {
    StandardScaler scaler = new StandardScaler().setInputCol("raw").setOutputCol("features");
    Binarizer after = new Binarizer().setInputCol("prediction").setOutputCol("high");
    fit(encoder().setOutputCol("raw"), scaler, quick(new CoupledLinearRegression(), "y"))
        .save(folder + "/between");
    fit(encoder(), quick(new CoupledLinearRegression(), "y"), after).save(folder + "/after");
    assertThatThrownBy(() -> Scorer.load(folder + "/between"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("StandardScalerModel (" + scaler.uid());
    assertThatThrownBy(() -> Scorer.load(folder + "/after"))
        .hasMessageContaining("Binarizer (" + after.uid());
    assertThatThrownBy(() -> Pipelines.toOnnx(PipelineModel.load(folder + "/between")))
        .hasMessageContaining(scaler.uid());
  }

  @Test
  void anEncoderThatDoesNotFeedTheModelIsRefused() throws IOException {
    new Pipeline()
        .setStages(
            new PipelineStage[] {
              new ColumnEncoder().setInputCols("x1").setOutputCol("other"),
              quick(new CoupledLinearRegression(), "y")
            })
        .fit(
            new VectorAssembler()
                .setInputCols(new String[] {"x2"})
                .setOutputCol("features")
                .transform(Golden.table()))
        .save(folder + "/fitted");
    assertThatThrownBy(() -> Scorer.load(folder + "/fitted"))
        .hasMessageContaining("ColumnEncoderModel");
  }

  @Test
  void badColumnsAreRefusedByName() {
    assertThatThrownBy(() -> encoder().setInputCols("wart").fit(RAW))
        .hasMessageContainingAll("inputCols", "Did you mean 'ward'");
    assertThatThrownBy(() -> encoder().setCategoricalCols("w1").fit(RAW))
        .hasMessageContaining("'w1', but inputCols does not");
    assertThatThrownBy(() -> encoder().setNumericCols("code").fit(RAW))
        .hasMessageContaining("'code' is in both numericCols and categoricalCols");
    assertThatThrownBy(() -> new ColumnEncoder().fit(RAW))
        .hasMessageContaining("inputCols is empty");
    assertThatThrownBy(
            () ->
                fit(encoder(), quick(new CoupledLinearRegression(), "y").setPrivilegedCols("ward")))
        .hasMessageContaining("'ward' is both a feature and privileged");
  }
}
