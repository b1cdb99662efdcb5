package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.model.Summary;
import coupledml.testing.Golden;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every stage honours {@code labeledRows}. */
class LabeledRowsTest {
  /** The first column of W reads far higher in the unlabeled rows. */
  private static Dataset<Row> shifted() {
    String shift = Golden.W[0] + " + CASE WHEN y IS NULL OR isnan(y) THEN 10 ELSE 0 END";
    return Golden.assembler()
        .transform(Golden.table().withColumn(Golden.W[0], functions.expr(shift)));
  }

  @ParameterizedTest
  @MethodSource("coupledml.spark.StageContractTest#stages")
  void withRandomLabelsAFaultInWIsNamedAndKeptOutOfTheModel(CoupledEstimator<?, ?> estimator) {
    Summary summary = estimator.setLabeledRows("random").fit(shifted()).summary();

    assertThat(summary.warnings())
        .anyMatch(
            warning -> warning.contains("'" + Golden.W[0] + "'") && warning.contains("measured"));
    // SVM+ reads no unlabeled row, so the fault cannot reach it.
    assertThat(summary.method())
        .isEqualTo(estimator instanceof SvmPlusClassifier ? "coupled" : "labeledOnly");
  }

  @Test
  void anotherValueIsRefused() {
    assertThatThrownBy(() -> new CoupledLinearRegression().setLabeledRows("first"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("random, selected");
  }
}
