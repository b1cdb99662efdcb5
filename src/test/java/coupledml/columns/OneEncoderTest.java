package coupledml.columns;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.google.gson.Gson;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledModel;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stage reads W, groups and weights as {@code train} does. */
class OneEncoderTest {
  private static final String SUBJECT = "CAST(abs(hash(x1)) % 12 AS STRING)";
  private static final List<String> KINDS =
      List.of(
          "$",
          "CAST($ AS FLOAT)",
          "$ > 0",
          "CASE WHEN x8 < 1 THEN $ END",
          "replace(CAST(round($, 2) AS STRING), '.', ',')",
          "date_add(DATE '2024-01-01', CAST(30 * $ AS INT))",
          "CASE WHEN $ < -0.5 THEN 'Low' WHEN $ < 0 THEN ' low' WHEN $ < 1 THEN 'high' END",
          "array($, CASE WHEN x7 < 1 THEN $ * $ END)");

  @TempDir Path folder;

  private void assertSameModel(Dataset<Row> rows, List<String> x, List<String> w) {
    Dataset<Row> table = rows.withColumn("k", expr("1 + abs(hash(x2)) % 3"));
    boolean grouped = List.of(table.columns()).contains("g");
    table.coalesce(1).write().parquet(folder + "/table");
    Cli.ok(
        "train --learner linear --label y --weight k --folds 3 --lambda 1",
        grouped ? "--group g" : "",
        "--features " + String.join(",", x) + " --privileged " + String.join(",", w) + " --data",
        folder.resolve("table"),
        "--out",
        folder.resolve("trained"));
    CoupledLinearRegression learner =
        new CoupledLinearRegression()
            .setLabelCol("y")
            .setWeightCol("k")
            .setNumFolds(3)
            .setLambdas(1)
            .setPrivilegedCols(w.toArray(String[]::new));
    PipelineStage[] stages = {
      new ColumnEncoder().setInputCols(x.toArray(String[]::new)),
      grouped ? learner.setGroupCol("g") : learner
    };
    PipelineModel fitted = new Pipeline().setStages(stages).fit(table.repartition(3));
    Summary staged = ((CoupledModel<?>) fitted.stages()[1]).summary();
    Summary trained = Cli.report(folder.resolve("trained"));
    assertThat(new Gson().fromJson(staged.toJson(), Summary.class))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-6 * (1 + Math.abs(a)), Double.class)
        .comparingOnlyFields("heldOut", "chosen", "details", "predictions", "rows")
        .isEqualTo(trained);
    assertThat(staged.privileged()).containsExactlyInAnyOrderElementsOf(trained.privileged());
    assertThat(staged.warnings()).containsAll(trained.warnings());
  }

  @ParameterizedTest
  @ValueSource(strings = {"IF(x2 > 0, 'P0', 'p0')", "IF(x2 > 0, '00', '')"})
  void aGroupIsOneInAnySpelling(String prefix) {
    assertSameModel(
        Golden.table().withColumn("g", expr("concat(" + prefix + ", " + SUBJECT + ")")),
        List.of("x1", "x2"),
        List.of("w1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CAST(round(w2, 1) AS STRING)",
        "date_add(DATE '2024-01-01', CAST(30 * w2 AS INT))",
        "concat('seen at ', w2)",
        "concat('seen by doctor ', abs(hash(w1)) % 40, IF(w2 > 0, ' and well ', ' and ill '), w3)",
        "IF(w3 < 1, concat(IF(w2 > 0, '患者今天情况良好', '患者今天持续发热'), w1), NULL)",
        "CAST(NULL AS DOUBLE)"
      })
  void aColumnOfWIsReadOrLeftOutAsByTrain(String column) {
    assertSameModel(
        Golden.table().withColumn("v", expr(column)), List.of("x1", "x2"), List.of("v", "w1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"patient_id", "nothing"})
  void plainNumbersAreLeftOutToo(String name) {
    assertSameModel(
        Golden.table().selectExpr("*", "hash(x1) AS patient_id", "double(NULL) AS nothing"),
        List.of("x1", "x2"),
        List.of(name));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void theSameTableGivesTheSameModel(int seed) {
    Random random = new Random(seed);
    // The first table has only complete numbers, which a stage does not profile.
    List<String> kinds = new ArrayList<>(seed == 0 ? KINDS.subList(0, 3) : KINDS);
    Dataset<Row> rows = Golden.table();
    List<List<String>> views = new ArrayList<>();
    for (String view : List.of("x", "w")) {
      Collections.shuffle(kinds, random);
      List<String> names = IntStream.range(0, kinds.size()).mapToObj(i -> view + "_" + i).toList();
      for (int i = 0; i < kinds.size(); i++) {
        String source = "(" + view + (1 + i % 3) + " + sin(" + (i + 1) + " * x4))";
        rows = rows.withColumn(names.get(i), expr(kinds.get(i).replace("$", source)));
      }
      List<String> shuffled = new ArrayList<>(names);
      Collections.shuffle(shuffled, random);
      views.add(shuffled);
    }
    assertSameModel(rows, views.get(0), views.get(1));
  }

  @Test
  void aNanInAVectorOfWIsAGapLikeAnyOther() {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"w1", "w2"})
            .setOutputCol("v")
            .setHandleInvalid("keep")
            .transform(
                Golden.assembler()
                    .transform(Golden.table())
                    .withColumn("w1", expr("CASE WHEN w3 < 1 THEN w1 END"))
                    .withColumn("w2", expr("CASE WHEN w3 < 0.5 THEN w2 END")));
    CoupledLinearRegression stage =
        new CoupledLinearRegression().setLabelCol("y").setLambdas(1).setAlphaF(2).setAlphaG(3);
    double[] ofColumns = stage.setPrivilegedCols("w1", "w2").fit(rows).coefficients().toArray();
    var ofVector = stage.setPrivilegedCols("v").fit(rows);
    assertThat(ofVector.coefficients().toArray()).containsExactly(ofColumns, within(1e-9));
    assertThat(ofVector.summary().toJson()).contains("\"w2\"", "v[1] is missing");
  }

  @Test
  void underAutoTheFurtherKindsGiveTheSameModelAndExport() throws OrtException {
    String tags =
        "filter(array('a', 'B b', 'c+', 'd', 'é', 'f'), (tag, i) -> sin(9 * (i + 1) * $ + i) >"
            + " 0.2)";
    Map<String, String> kinds =
        new TreeMap<>(
            Map.of(
                "time", "IF(x7 < 1, timestamp_seconds(int(1e9 + 3e7 * $)), NULL)",
                "gaps", "IF(x8 < 1, $, NULL)",
                "code", "concat(IF($ > 0, 'V', ''), int(abs(2 * $)))",
                "tags", "array_join(" + tags + ", ' ; ')",
                "list", tags,
                "unit", "concat(round(70 + 9 * $, 1), ' kg')",
                "struct", "named_struct('b', $, 'a', IF(x6 < 1, $ * $, NULL))"));
    Dataset<Row> rows = Golden.table().select("y", "x1", "x2", "x3", "x6", "x7", "x8", "w1");
    for (Map.Entry<String, String> kind : kinds.entrySet()) {
      rows =
          rows.withColumn("in_" + kind.getKey(), expr(kind.getValue().replace("$", "x1")))
              .withColumn("w_" + kind.getKey(), expr(kind.getValue().replace("$", "w1")));
    }
    rows.coalesce(1).write().parquet(folder + "/table");
    Cli.ok(
        "train --learner auto --folds 0 --label y --features in_* --privileged w_* --data",
        folder.resolve("table"),
        "--out",
        folder.resolve("trained"));
    PipelineStage[] stages = {
      new ColumnEncoder()
          .setExpand(true)
          .setInputCols(kinds.keySet().stream().map(kind -> "in_" + kind).toArray(String[]::new)),
      new CoupledAutoRegressor()
          .setLabelCol("y")
          .setNumFolds(0)
          .setPrivilegedCols(
              kinds.keySet().stream().map(kind -> "w_" + kind).toArray(String[]::new))
    };
    Dataset<Row> table = SharedSpark.get().read().parquet(folder + "/table");
    List<Row> scored =
        new Pipeline().setStages(stages).fit(table.repartition(3)).transform(table).collectAsList();
    double[] expected =
        scored.stream().mapToDouble(row -> row.<Double>getAs("prediction")).toArray();
    assertThat(
            Golden.read(folder.resolve("trained/report.json"))
                .split("list of 6 tags|struct of 2|number in kg|with its hour", -1))
        .hasSize(1 + 2 * 5);

    // JSON gives lists and structs as text when the output is delimited.
    table
        .write()
        .option("ignoreNullFields", false)
        .option("timestampFormat", "yyyy-MM-dd HH:mm:ssXXX")
        .json(folder + "/json");
    Path input = folder.resolve("json");
    for (Path data : List.of(input, folder.resolve("table"), folder.resolve("table.csv"))) {
      Path out = folder.resolve(data.getFileName() + ".csv");
      Cli.ok(
          "predict --model",
          folder.resolve("trained"),
          "--data",
          data,
          "--out",
          out,
          data.endsWith("table.csv") ? "--prefix again" : "");
      assertThat(Cli.lastColumn(out)).containsExactly(expected, within(1e-6));
    }

    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, String> asInputs =
        Map.of(
            "time", "array(unix_seconds(in_time) / 86400d + 25569)",
            "gaps", "array(in_gaps)",
            "unit", "array(double(replace(in_unit, ' kg')))",
            "struct", "array(in_struct.a, in_struct.b)",
            "code", "in_code",
            "tags", "upper(in_tags)",
            "list", "to_json(in_list)");
    Map<String, OnnxTensor> inputs = new HashMap<>();
    for (Map.Entry<String, String> kind : asInputs.entrySet()) {
      List<Row> cells = table.selectExpr(kind.getValue()).collectAsList();
      Object values =
          kind.getValue().startsWith("array")
              ? cells.stream()
                  .map(
                      row ->
                          row.<Double>getList(0).stream()
                              .mapToDouble(value -> value == null ? Double.NaN : value)
                              .toArray())
                  .toArray(double[][]::new)
              : cells.stream().map(row -> new String[] {row.getString(0)}).toArray(String[][]::new);
      inputs.put("in_" + kind.getKey(), OnnxTensor.createTensor(runtime, values));
    }
    try (OrtSession session =
            runtime.createSession(Scorer.load(folder.resolve("trained")).toOnnx());
        OrtSession.Result result = session.run(inputs)) {
      assertThat(
              Arrays.stream((double[][]) result.get(0).getValue())
                  .mapToDouble(row -> row[0])
                  .toArray())
          .containsExactly(expected, within(1e-4));
    }
  }
}
