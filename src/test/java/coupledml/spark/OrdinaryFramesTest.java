package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.util.List;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Frames that the stages accept must suit the evaluator and the models too. */
class OrdinaryFramesTest {
  private static double error(String label) {
    return new LabeledRowsEvaluator()
        .evaluate(
            SharedSpark.get()
                .sql(
                    "SELECT * FROM VALUES (' 1 ', 3d), ('"
                        + label
                        + "', 9d), (NULL, 9d) AS t(label, prediction)"));
  }

  @Test
  void theEvaluatorReadsTextLabelsAsTheStagesDo() {
    for (String missing : List.of("NA", "n/a", "?", " ")) {
      assertThat(error(missing)).isEqualTo(2);
    }
    assertThatThrownBy(() -> error("high"))
        .hasStackTraceContaining("The label 'label' holds 'high', which is not a number");
  }

  @Test
  void aJoinedFrameKeepsBothColumnsOfOneName() {
    Dataset<Row> rows = Golden.assembler().transform(Golden.table());
    CoupledRegressionModel model =
        new CoupledRegressor()
            .setRegressorF(new LinearRegression())
            .setLabelCol("y")
            .setPrivilegedCols("w1")
            .setMethod("labeledOnly")
            .setNumFolds(0)
            .fit(rows);
    Dataset<Row> joined = rows.as("a").crossJoin(SharedSpark.get().sql("SELECT 7 AS x1").as("b"));
    Dataset<Row> scored = model.transform(joined);
    assertThat(scored.columns()).startsWith(joined.columns()).hasSize(joined.columns().length + 1);
    assertThat(scored.select("a.x1", "b.x1", "prediction").first())
        .isEqualTo(model.transform(rows).selectExpr("x1", "7", "prediction").first());
  }
}
