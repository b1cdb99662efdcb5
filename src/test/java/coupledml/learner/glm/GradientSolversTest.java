package coupledml.learner.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledNeuralClassifier;
import coupledml.spark.CoupledNeuralRegressor;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientSolversTest {
  private static final List<Example> PROBES = Golden.examples("y").subList(0, 10);

  private static double[] outputs(CoupledEstimator<?, ?> stage, Dataset<Row> rows) {
    Deployment f = stage.fit(rows).deployment();
    return PROBES.stream().flatMapToDouble(row -> Arrays.stream(f.predict(row.x()))).toArray();
  }

  private static CoupledEstimator<?, ?> fixed(CoupledEstimator<?, ?> stage, String method) {
    return stage
        .setPrivilegedCols("w")
        .setMethod(method)
        .setLambdas(method.equals("coupled") ? new double[] {3} : new double[0])
        .setAlphaF(2)
        .setAlphaG(0.5)
        .setTeacherView("W")
        .setSoftLabeledWeight(0.25)
        .setSoftUnlabeledWeight(0.5)
        .setNumFolds(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"coupled", "labeledOnly", "twoStage", "distillation"})
  void iterativeAndLayerlessFitsMatchTheExactOnes(String method) {
    Dataset<Row> numbers = SharedSpark.frame(Golden.examples("y"));
    double[] linear = outputs(fixed(new CoupledLinearRegression(), method), numbers);
    assertThat(
            outputs(fixed(new CoupledLinearRegression().setSolver("iterative"), method), numbers))
        .containsExactly(linear, within(1e-5));
    assertThat(
            outputs(
                fixed(
                    new CoupledNeuralRegressor().setHiddenLayersF().setHiddenLayersG().setTol(1e-8),
                    method),
                numbers))
        .containsExactly(linear, within(1e-5));
    Dataset<Row> classes =
        SharedSpark.frame(
            method.equals("coupled")
                ? Generated.classes(Golden.examples("y"), 3)
                : Golden.examples("c"));
    double[] logistic = outputs(fixed(new CoupledLogisticRegression(), method), classes);
    assertThat(
            outputs(fixed(new CoupledLogisticRegression().setSolver("iterative"), method), classes))
        .containsExactly(logistic, within(1e-5));
    assertThat(
            outputs(
                fixed(
                    new CoupledNeuralClassifier()
                        .setHiddenLayersF()
                        .setHiddenLayersG()
                        .setTol(1e-8),
                    method),
                classes))
        .containsExactly(logistic, within(1e-5));
  }

  @Test
  void aWideSparseTableMovesToTheIterativeSolverAndMatchesItsNarrowTwin() {
    List<Example> narrow =
        Generated.rows(1, 60, 300, 8, 2, 1, 1).stream()
            .map(
                row ->
                    Generated.withX(
                        row,
                        IntStream.range(0, 8)
                            .mapToDouble(
                                j ->
                                    j == 0
                                        ? 1e6 + row.x().values()[0]
                                        : Math.max(0, row.x().values()[j] - 0.5))
                            .toArray()))
            .toList();
    List<Example> wide =
        narrow.stream()
            .map(
                row -> {
                  int[] used =
                      IntStream.range(0, 8).filter(j -> row.x().values()[j] != 0).toArray();
                  return new Example(
                      new RowVector(
                          5000,
                          Arrays.stream(used).map(j -> 600 * j).toArray(),
                          Arrays.stream(used).mapToDouble(j -> row.x().values()[j]).toArray()),
                      row.w(),
                      row.label(),
                      1,
                      0);
                })
            .toList();
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    CoupledModel<?> model =
        fixed(new CoupledLinearRegression(), "coupled").fit(SharedSpark.frame(wide));
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
    assertThat(model.summary().details())
        .containsEntry("solver", "iterative")
        .containsEntry("converged", true);
    assertThat(model.deployment().predict(wide.get(0).x()))
        .containsExactly(
            fixed(new CoupledLinearRegression(), "coupled")
                .fit(SharedSpark.frame(narrow))
                .deployment()
                .predict(narrow.get(0).x()),
            within(1e-5));
    assertThatThrownBy(
            () ->
                new CoupledLinearRegression()
                    .setSolver("normal")
                    .setPrivilegedCols("w")
                    .fit(SharedSpark.frame(wide)))
        .hasMessageContaining("limit is 2048");
  }

  @Test
  void rowsPastTheSamplesTrainThroughPasses() {
    Dataset<Row> rows =
        SharedSpark.frame(Generated.rows(2, 20_500, 20_500, 8, 1, 1, 1)).localCheckpoint();
    double[] exact = outputs(fixed(new CoupledLinearRegression(), "coupled"), rows);
    assertThat(
            outputs(fixed(new CoupledLinearRegression().setSolver("iterative"), "coupled"), rows))
        .containsExactly(exact, within(1e-5));
    assertThat(
            outputs(
                fixed(
                    new CoupledNeuralRegressor().setHiddenLayersF().setHiddenLayersG().setTol(1e-7),
                    "coupled"),
                rows))
        .containsExactly(exact, within(1e-5));
    CoupledEstimator<?, ?> curved =
        fixed(
            new CoupledNeuralRegressor().setHiddenLayersF(3).setHiddenLayersG(3).setMaxIter(4),
            "coupled");
    assertThat(outputs(curved, rows.repartition(5))).containsExactly(outputs(curved, rows));
  }

  @Test
  void reachingMaxIterIsReported() {
    Summary summary =
        fixed(new CoupledNeuralRegressor().setMaxIter(2), "coupled")
            .fit(SharedSpark.frame(Golden.examples("y")))
            .summary();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("reached maxIter (2)"));
  }

  @Test
  void aPerceptronLearnsACurveThatRidgeCannot() {
    List<Example> rows =
        Generated.rows(2, 100, 300, 2, 2, 0, 0).stream()
            .map(
                row ->
                    row.isLabeled()
                        ? Generated.withLabel(
                            row,
                            row.x().values()[0] * row.x().values()[1] + row.w().values()[0] / 3)
                        : row)
            .toList();
    Summary summary =
        new CoupledNeuralRegressor()
            .setHiddenLayersF(8)
            .setHiddenLayersG(8)
            .setNumFolds(3)
            .setPrivilegedCols("w")
            .fit(SharedSpark.frame(rows))
            .summary();
    assertThat(summary.heldOut().coupled())
        .isLessThan(0.3 * LinearFits.tuned(rows).summary().heldOut().coupled());
  }
}
