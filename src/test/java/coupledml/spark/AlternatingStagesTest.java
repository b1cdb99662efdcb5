package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.data.Example;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void theBroadcastAndMllibPathsAgreeWithinNoise() {
    Dataset<Row> rows = SharedSpark.frame(Generated.rows(2, 500, 700, 4, 2, 0.5, 0.2));
    CoupledRandomForestRegressor stage =
        new CoupledRandomForestRegressor()
            .setPrivilegedCols("w")
            .setNumTrees(30)
            .setMaxDepth(5)
            .setLambdas(5)
            .setMaxIter(1)
            .setNumFolds(0);
    CoupledRandomForestRegressionModel fast = stage.fit(rows);
    CoupledRandomForestRegressionModel mllib = stage.setMaxBroadcastMB(0).fit(rows);
    assertThat(List.of(fast.summary().details().get("path"), mllib.summary().details().get("path")))
        .containsExactly("broadcast", "mllib");
    assertThat(error(mllib) / error(fast)).isBetween(0.8, 1.25);
    assertThat(mllib.featureImportances().toArray())
        .containsExactly(fast.featureImportances().toArray(), within(0.06));
    assertThat(error(stage.fit(rows.orderBy("label").repartition(7))))
        .isCloseTo(error(mllib), within(1e-10));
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
