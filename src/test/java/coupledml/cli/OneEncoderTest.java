package coupledml.cli;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import coupledml.model.Summary;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledModel;
import coupledml.testing.Golden;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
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
}
