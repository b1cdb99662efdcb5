package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.learner.linear.LinearLearner;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.model.Summary;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

/** X and W just fit the exact solver, until the flag for a gap in W is counted. */
class SolverChoiceTest {
  private static Summary fit(CoupledEstimator<?, ?> stage, int xSize) {
    Random random = new Random(1);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      rows.add(
          RowFactory.create(
              Vectors.sparse(xSize, new int[] {i % 5}, new double[] {random.nextDouble()}),
              Vectors.dense(random.nextDouble(), i == 30 ? Double.NaN : random.nextDouble()),
              i < 20 ? i % 2 : Double.NaN));
    }
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("w", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType);
    return stage
        .setPrivilegedCols("w")
        .setMethod("labeledOnly")
        .setAlphaF(1)
        .setNumFolds(0)
        .fit(SharedSpark.get().createDataFrame(rows, schema).coalesce(1))
        .summary();
  }

  @Test
  void linearGoesIterative() {
    assertThat(fit(new CoupledLinearRegression(), LinearLearner.MAX_COLUMNS - 2).details())
        .containsEntry("solver", "iterative");
  }

  @Test
  void logisticGoesIterative() {
    assertThat(fit(new CoupledLogisticRegression(), LogisticLearner.MAX_UNKNOWNS / 2 - 2).details())
        .containsEntry("solver", "iterative");
  }
}
