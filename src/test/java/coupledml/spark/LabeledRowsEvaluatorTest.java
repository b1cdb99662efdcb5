package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.testing.SharedSpark;
import java.util.List;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class LabeledRowsEvaluatorTest {
  private static Dataset<Row> frame(String lastRow) {
    return SharedSpark.get()
        .sql(
            "SELECT * FROM VALUES (3d, 2.5d, 1), (-1d, 0d, 2), (7d, 9d, 3), "
                + lastRow
                + " AS t(label, prediction, w)");
  }

  @Test
  void theMetricsOfANumberAreMLlibsOnTheLabeledRows() {
    Dataset<Row> rows = frame("(NULL, NULL, NULL)");
    for (String name : List.of("rmse", "mse", "mae", "r2")) {
      assertThat(new LabeledRowsEvaluator().setMetricName(name).setWeightCol("w").evaluate(rows))
          .isCloseTo(
              new RegressionEvaluator()
                  .setMetricName(name)
                  .setWeightCol("w")
                  .evaluate(rows.where("label IS NOT NULL")),
              within(1e-12));
    }
  }

  @Test
  void aLabeledRowNeedsAPredictionAndAWeight() {
    LabeledRowsEvaluator evaluator = new LabeledRowsEvaluator().setWeightCol("w");
    assertThatThrownBy(() -> evaluator.evaluate(frame("(1d, NULL, 1)")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no number in 'prediction'");
    assertThatThrownBy(() -> evaluator.evaluate(frame("(1d, 1d, -1)")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("weight in 'w'");
  }
}
