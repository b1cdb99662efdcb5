package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.model.report.DaysBetween;
import coupledml.report.TextReport;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledModel;
import coupledml.spark.Pipelines;
import coupledml.testing.Onnx;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.HashingTF;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The auto learner on wide blocks, trends and skewed labels. */
class AutoColumnsTest {
  private static final String CURVE = "2 * sin(1.5 * x1) + x1 * x2";

  @TempDir Path folder;

  /** Standard normal x1, x2 and w, with more columns, a label y, and y on 150 rows as the label. */
  private static Dataset<Row> table(int seed, int rows, String y, String... more) {
    Dataset<Row> table =
        SharedSpark.get()
            .range(0, rows, 1, 1)
            .selectExpr(
                "id",
                "randn(%d1) AS x1".formatted(seed),
                "randn(%d2) AS x2".formatted(seed),
                "randn(%d3) AS w".formatted(seed),
                "randn(%d4) AS e".formatted(seed));
    for (String column : more) {
      table = table.selectExpr("*", column);
    }
    table = table.selectExpr("*", y + " AS y").selectExpr("*", "IF(id < 150, y, NULL) AS label");
    return SharedSpark.get().createDataFrame(table.collectAsList(), table.schema());
  }

  private static CoupledAutoRegressor auto() {
    return new CoupledAutoRegressor().setPrivilegedCols("w").setNumFolds(0);
  }

  private static PipelineModel fit(Dataset<Row> rows, PipelineStage learner, String... columns) {
    return new Pipeline()
        .setStages(
            new PipelineStage[] {
              new ColumnEncoder().setExpand(true).setInputCols(columns), learner
            })
        .fit(rows);
  }

  private static double error(Transformer model, Dataset<Row> test) {
    return model.transform(test).selectExpr("avg(pow(prediction - y, 2))").first().getDouble(0);
  }

  private static Summary summary(PipelineModel model) {
    return ((CoupledModel<?>) model.stages()[1]).summary();
  }

  private static double[] predictions(Transformer model, Dataset<Row> rows) {
    return model.transform(rows).select("prediction").collectAsList().stream()
        .mapToDouble(row -> row.getDouble(0))
        .toArray();
  }

  /** After saving and loading, too. */
  private void assertExports(PipelineModel model, Dataset<Row> test, Map<String, Object> inputs)
      throws IOException, OrtException {
    model.write().overwrite().save(folder.toString());
    assertThat(Onnx.run(Scorer.load(folder).toOnnx(), inputs, "prediction"))
        .containsExactly(predictions(model, test), within(1e-3));
  }

  @Test
  void theTeacherPricesLevelsThatNoLabelHasSeen() throws IOException, OrtException {
    String[] more = {
      "abs(hash(e)) % 300 AS k", "concat('z', k) AS zip", "2 * sin(k * k) + 0.3 * w AS later"
    };
    Dataset<Row> rows = table(1, 3000, CURVE + " + later", more);
    Dataset<Row> test = table(2, 500, CURVE + " + later", more);
    PipelineModel model = fit(rows, auto().setPrivilegedCols("later"), "x1", "x2", "zip");

    // The levels' variance is 2, and 150 labels see two in five of them.
    assertThat(error(model, test)).isLessThan(0.7);
    assertThat(summary(model).reliance()).extracting(Summary.Reliance::feature).contains("zip");
    assertThat(
            predictions(
                fit(rows.repartition(3), auto().setPrivilegedCols("later"), "x1", "x2", "zip"),
                test))
        .containsExactly(predictions(model, test), within(1e-6));
    Dataset<Row> unseen = test.withColumn("zip", functions.lit("new"));
    assertThat(Arrays.stream(predictions(model, unseen)).average().orElseThrow())
        .isCloseTo(Arrays.stream(predictions(model, test)).average().orElseThrow(), within(0.4));
    assertExports(model, test, Onnx.inputs(test.collectAsList(), "x1", "x2", "zip"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear kernel forest boosted", "additive"})
  void aShareGetsNoPredictionOrBoundAboveOne(String students) throws IOException, OrtException {
    String y = "greatest(0, least(1, 0.75 + 0.3 * x1 + 0.1 * w))";
    CoupledAutoRegressor learner =
        auto().setStudents(students.split(" ")).setNumFolds(2).setIntervalLevel(0.9);
    Dataset<Row> test = table(2, 300, y);
    PipelineModel model = fit(table(1, 300, y), learner, "x1");
    Row most = model.transform(test).selectExpr("max(prediction)", "max(upper)").first();
    Map<String, Object> inputs = Onnx.inputs(test.collectAsList(), "x1");

    assertThat(List.of(most.getDouble(0), most.getDouble(1))).containsOnly(1.0);
    assertExports(model, test, inputs);
    assertThat(Arrays.stream(Onnx.run(Scorer.load(folder).toOnnx(0.9), inputs, "upper")).max())
        .hasValue(1);
  }

  private static final String[] STAY = {
    "abs(hash(e)) % 15 AS days",
    "date_add(DATE'2021-01-01', abs(hash(w)) % 1000) AS admitted",
    "date_add(admitted, days) AS discharged"
  };

  @Test
  void theDaysBetweenTwoDatesAreFound() throws IOException, OrtException {
    String y = "x1 + 0.5 * days + 0.3 * w";
    Dataset<Row> test = table(2, 500, y, STAY);
    PipelineModel model = fit(table(1, 600, y, STAY), auto(), "x1", "admitted", "discharged");

    // The stay alone has a variance of 4.7.
    assertThat(error(model, test)).isLessThan(0.2);
    assertThat(DaysBetween.SECTION.in(summary(model)))
        .contains(List.of(new DaysBetween("admitted", "discharged")));
    List<Row> dayNumbers =
        test.selectExpr(
                "x1",
                "double(datediff(admitted, DATE'1899-12-30')) AS admitted",
                "double(datediff(discharged, DATE'1899-12-30')) AS discharged")
            .collectAsList();
    assertExports(model, test, Onnx.inputs(dayNumbers, "x1", "admitted", "discharged"));
  }

  @Test
  void theTeacherFindsTheDaysFromADateOfXToOneOfW() {
    String y = "x1 + 0.5 * days + 0.3 * w";
    CoupledAutoRegressor learner = auto().setPrivilegedCols("discharged").setKeepTeacher(true);
    PipelineModel model = fit(table(1, 600, y, STAY), learner, "x1", "admitted");
    PipelineModel teacher = ((CoupledModel<?>) model.stages()[1]).teacher();

    assertThat(error(teacher, model.stages()[0].transform(table(2, 500, y, STAY)))).isLessThan(0.2);
  }

  @Test
  void aUselessWideColumnOrVectorCostsLittle() {
    String[] more = {
      "concat('z', abs(hash(e)) % 1200) AS zip", "array(zip, string(abs(hash(x1)) % 900)) AS words"
    };
    HashingTF hashing = new HashingTF().setInputCol("words").setOutputCol("hashed");
    VectorAssembler assembler =
        new VectorAssembler()
            .setInputCols(new String[] {"x1", "x2", "hashed"})
            .setOutputCol("features");
    Dataset<Row> rows = table(1, 1600, CURVE + " + w", more);
    Dataset<Row> test = table(2, 1000, CURVE + " + w", more);
    double narrow = error(fit(rows, auto(), "x1", "x2"), test);

    assertThat(error(fit(rows, auto(), "x1", "x2", "zip"), test)).isLessThan(1.08 * narrow);
    assertThat(
            error(
                new Pipeline()
                    .setStages(new PipelineStage[] {hashing, assembler, auto()})
                    .fit(rows),
                test))
        .isLessThan(1.15 * narrow);
  }

  @Test
  void classesArePricedToo() throws OrtException {
    String[] more = {
      "abs(hash(e)) % 100 AS k", "concat('z', k) AS zip", "k % 3 + 0.2 * w AS later"
    };
    Dataset<Row> test = table(2, 300, "k % 3", more);
    PipelineModel model =
        fit(
            table(1, 1500, "k % 3", more),
            new CoupledAutoClassifier().setPrivilegedCols("later").setNumFolds(0),
            "x1",
            "zip");

    assertThat(error(model, test)).isLessThan(0.05);
    assertThat(
            Onnx.run(
                Pipelines.toOnnx(model),
                Onnx.inputs(test.collectAsList(), "x1", "zip"),
                "probability"))
        .containsExactly(
            model.transform(test).collectAsList().stream()
                .mapToDouble(
                    row -> row.<org.apache.spark.ml.linalg.Vector>getAs("probability").apply(2))
                .toArray(),
            within(1e-4));
  }

  @Test
  void aNoteInWTeachesAsWellAsTheNumberBehindIt() {
    String note =
        "array_join(transform(sequence(1, 30), i -> concat('word', int(12 * w + hash(e, i) % 30))),"
            + " ' ') AS note";
    Dataset<Row> rows = table(1, 1600, CURVE + " + 2 * w", note);
    Dataset<Row> test = table(2, 2000, CURVE, note);

    assertThat(error(fit(rows, auto().setPrivilegedCols("note"), "x1", "x2"), test))
        .isLessThan(0.6 * error(fit(rows, auto().setMethod("labeledOnly"), "x1", "x2"), test));
  }

  private static Dataset<Row> dated(int seed, int firstDay, int days, String y) {
    return table(
        seed,
        1000,
        y,
        firstDay + " + abs(hash(e)) % " + days + " AS t",
        "date_add(DATE '2020-01-01', t) AS date",
        "43831d + t AS day");
  }

  @Test
  void aTrendIsCarriedOnWhereTheLatestLabelsSupportIt() throws IOException, OrtException {
    String y = CURVE + " + t / 100 + 0.3 * w";
    PipelineModel model = fit(dated(1, 0, 700, y), auto(), "x1", "x2", "date");
    Dataset<Row> later = dated(2, 700, 400, y);

    // Held level, the error would be over 5.
    assertThat(error(model, later)).isLessThan(1.2);
    assertThat(summary(model).details().get("latestLabels"))
        .asInstanceOf(InstanceOfAssertFactories.MAP)
        .containsEntry("trendCarried", true);
    Map<String, Object> inputs = Onnx.inputs(later.collectAsList(), "x1", "x2", "day");
    inputs.put("date", inputs.remove("day"));
    assertExports(model, later, inputs);
  }

  @Test
  void aLateChangeIsNamedAndNotCarried() {
    String y = "IF(t < 560, 2, -2) * x1 + 0.3 * w";
    Summary summary = summary(fit(dated(1, 0, 700, y), auto().setNumFolds(3), "x1", "date"));

    assertThat(summary.warnings())
        .as(TextReport.of(summary))
        .anyMatch(warning -> warning.startsWith("Later rows are harder"));
    assertThat(TextReport.of(summary))
        .contains("In a backtest that trains on the earlier rows")
        .doesNotContain("continues the trend");
  }

  @Test
  void aLabelWhoseEffectsMultiplyIsFittedOnTheLogScale() throws IOException, OrtException {
    String y = "exp(0.6 * x1 + 0.5 * x2 + 0.4 * e + 0.1 * w)";
    PipelineModel model = fit(table(1, 1000, y), auto(), "x1", "x2", "e");
    Dataset<Row> test = table(2, 300, y);

    assertThat(summary(model).details().get("teacher").toString()).contains("log of the label");
    assertThat(error(model, test))
        .isLessThan(0.1 * test.selectExpr("variance(y)").first().getDouble(0));
    assertExports(model, test, Onnx.inputs(test.collectAsList(), "x1", "x2", "e"));
  }

  @Test
  void aDateWorksWhereAllUnlabeledRowsAreLater() {
    Dataset<Row> rows = dated(1, 0, 700, "x1 + t / 100 + 0.1 * w");
    assertThat(error(fit(rows.where("id < 150 OR t > 650"), auto(), "x1", "date"), rows))
        .isLessThan(0.2);
  }
}
