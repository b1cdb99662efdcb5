package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.regression.AFTSurvivalRegression;
import org.apache.spark.ml.regression.DecisionTreeRegressor;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlternatingStagesTest {
  private static final List<Example> TEST = Generated.rows(9, 2000, 0, 4, 2, 0, 0);

  private static double error(CoupledModel<?> model) {
    return TEST.stream()
        .mapToDouble(row -> Math.pow(model.deployment().predict(row.x())[0] - row.label(), 2))
        .average()
        .orElseThrow();
  }

  @Test
  void aForestGainsWhenWRevealsTheLabel() {
    Dataset<Row> rows =
        SharedSpark.frame(
            Generated.rows(1, 1700, 0, 4, 1, 0, 0.1).stream()
                .map(
                    row ->
                        new Example(
                            row.x(),
                            RowVector.dense(row.label()),
                            row.w().values()[0] > 1.6 ? row.label() : Double.NaN,
                            1,
                            0))
                .toList());
    CoupledRandomForestRegressor stage =
        new CoupledRandomForestRegressor().setPrivilegedCols("w").setNumTrees(30).setNumFolds(3);
    assertThat(error(stage.fit(rows)))
        .isLessThan(0.8 * error(stage.setMethod("labeledOnly").fit(rows)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"coupled", "labeledOnly", "distillation"})
  void rowBlocksGrowTheForestOfTheBroadcastTable(String method) {
    // Copies of rows, uneven weights, and rows without W.
    Dataset<Row> distinct = SharedSpark.frame(Generated.rows(2, 300, 500, 4, 2, 0.5, 0.2));
    Dataset<Row> rows =
        distinct
            .union(distinct.where("hash(features) % 5 = 0"))
            .withColumn("w", functions.expr("CASE WHEN hash(features) % 7 != 0 THEN w END"))
            .withColumn("uneven", functions.expr("1 + pmod(hash(features), 3)"));
    CoupledRandomForestRegressor stage =
        new CoupledRandomForestRegressor()
            .setPrivilegedCols("w")
            .setWeightCol("uneven")
            .setMethod(method)
            .setNumTrees(4)
            .setMaxIter(2)
            .setNumFolds(0);
    if (method.equals("coupled")) {
      stage.setLambdas(5);
    } else if (method.equals("distillation")) {
      stage.setTeacherView("W").setSoftLabeledWeight(0.5).setSoftUnlabeledWeight(0.5);
    }
    CoupledRandomForestRegressionModel broadcast = stage.fit(rows);
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    CoupledRandomForestRegressionModel blocks = stage.setMaxBroadcastMB(0).fit(rows.repartition(7));
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
    assertThat(broadcast.summary().details()).containsEntry("path", "broadcast");
    assertThat(blocks.summary().details()).containsEntry("path", "blocks");
    assertThat(blocks.deployment().predictor())
        .usingRecursiveComparison()
        .ignoringFields("masks")
        .isEqualTo(broadcast.deployment().predictor());
  }

  @Test
  void twoLinearRegressorsReachTheClosedForm(@TempDir Path folder) throws IOException {
    Dataset<Row> rows = SharedSpark.frame(Generated.rows(3, 200, 20, 3, 2, 1, 0.5));
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    new CoupledRegressor()
        .setRegressorF(new LinearRegression())
        .setRegressorG(new GeneralizedLinearRegression())
        .setPrivilegedCols("w")
        .setLambdas(0.5)
        .setMaxIter(4)
        .setTol(0)
        .setNumFolds(0)
        .save(folder.resolve("stage").toString());
    CoupledRegressor stage = CoupledRegressor.load(folder.resolve("stage").toString());
    assertThat(stage.getRegressorG()).isInstanceOf(GeneralizedLinearRegression.class);
    stage.fit(rows).save(folder.resolve("model").toString());
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
    Row scored =
        CoupledRegressionModel.load(folder.resolve("model").toString())
            .transform(rows.select("features"))
            .first();
    assertThat(scored.schema().fieldNames()).containsExactly("features", "prediction");
    assertThat(scored.getDouble(1))
        .isCloseTo(
            new CoupledLinearRegression()
                .setPrivilegedCols("w")
                .setLambdas(0.5)
                .setAlphaF(0)
                .setAlphaG(0)
                .fit(rows)
                .predict(scored.getAs(0)),
            within(1e-5));
    assertThatThrownBy(() -> Scorer.load(folder.resolve("model")))
        .hasMessageContaining("only through transform");
  }

  @Test
  void anyRegressorIsComparedAndOneWithoutWeightsIsRefused() {
    Dataset<Row> rows = SharedSpark.frame(Generated.rows(4, 60, 200, 3, 2, 2, 0.1));
    CoupledRegressor stage =
        new CoupledRegressor()
            .setRegressorF(new DecisionTreeRegressor().setMaxDepth(2))
            .setRegressorG(new LinearRegression())
            .setPrivilegedCols("w")
            .setMethod("twoStage")
            .setNumFolds(2);
    Summary.HeldOut errors = stage.fit(rows).summary().heldOut();
    assertThat(errors.coupled()).isEqualTo(errors.twoStage()).isLessThan(errors.labeledOnly());
    assertThatThrownBy(() -> stage.setRegressorG(new AFTSurvivalRegression()).fit(rows))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("AFTSurvivalRegression, which has no weightCol");
  }
}
