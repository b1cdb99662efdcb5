package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.columns.StageTable;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LargerSample;
import coupledml.engine.data.Roles;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.math.RowVector;
import coupledml.report.HtmlReport;
import coupledml.spark.CoupledAutoClassificationModel;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressionModel;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledModel;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class AutoLearnerTest {
  private static double curve(RowVector x) {
    return 2 * Math.sin(2 * x.get(0)) + x.get(1) * x.get(2);
  }

  /** Y is a curve in X, plus W₀ and a little noise. */
  private static List<Example> curved(long seed, int labeled, int unlabeled, double strength) {
    return Generated.rows(seed, labeled, unlabeled, 3, 2, 0, 0).stream()
        .map(
            row ->
                row.isLabeled()
                    ? Generated.withLabel(
                        row, curve(row.x()) + strength * row.w().get(0) + 0.2 * row.w().get(1))
                    : row)
        .toList();
  }

  private static double excessError(CoupledModel<?> model) {
    return Generated.rows(99, 1000, 0, 3, 1, 0, 0).stream()
        .mapToDouble(row -> Math.pow(model.deployment().predict(row.x())[0] - curve(row.x()), 2))
        .average()
        .orElseThrow();
  }

  private static CoupledAutoRegressor regressor() {
    return new CoupledAutoRegressor().setPrivilegedCols("w").setNumFolds(0);
  }

  private static List<String> names(CoupledModel<?> model, String side) {
    return ((List<?>) model.summary().details().get(side))
        .stream().map(member -> (String) ((Map<?, ?>) member).get("name")).toList();
  }

  @Test
  void onACurveItBeatsItsOwnLabeledOnlyStackAndSaysSo() {
    Dataset<Row> rows = SharedSpark.frame(curved(1, 100, 1000, 2));
    CoupledAutoRegressionModel coupled =
        new CoupledAutoRegressor().setPrivilegedCols("w").fit(rows);
    CoupledAutoRegressionModel plain = regressor().setMethod("labeledOnly").fit(rows);
    assertThat(excessError(coupled)).isLessThan(0.5 * excessError(plain));
    assertThat(coupled.summary().folds()).isEqualTo(5);
    assertThat(coupled.summary().verdict()).isEqualTo("helped");
    assertThat(names(plain, "student")).allMatch(name -> name.endsWith("from the labels alone"));
    assertThat(HtmlReport.of(coupled.summary()))
        .contains(
            names(coupled, "teacher").get(0),
            names(coupled, "student").get(0),
            "Which privileged columns mattered");
    assertThatThrownBy(coupled::coefficients).hasMessageContaining("students");
  }

  @Test
  void twoStageHasOnlyThePlainExpertsOnZ() {
    CoupledAutoRegressionModel model =
        regressor()
            .setMethod("twoStage")
            .setTeachers("linear", "forest")
            .fit(SharedSpark.frame(curved(2, 40, 200, 0)));
    assertThat(names(model, "teacher"))
        .isNotEmpty()
        .allMatch(name -> name.matches("(linear|rank-normalised linear|extra trees) on X and W"));
    assertThat(names(model, "student")).isSubsetOf("linear", "kernel ridge", "boosted trees");
  }

  @Test
  void aLinearStudentGivesTheCoefficientsOfTheRawColumns() {
    List<Example> rows =
        Generated.rows(3, 60, 2000, 3, 2, 1, 0.05).stream()
            .map(
                row ->
                    Generated.withX(row, 100 + 10 * row.x().get(0), row.x().get(1), row.x().get(2)))
            .toList();
    CoupledAutoRegressionModel model =
        regressor().setStudents("linear").fit(SharedSpark.frame(rows));
    assertThat(model.coefficients().toArray())
        .containsExactly(new double[] {0.1, 0.5, 1.0 / 3}, within(0.06));
    assertThat(model.intercept()).isCloseTo(-10, within(0.8));
    assertThat(model.summary().details()).containsKey("f");

    CoupledAutoClassificationModel classes =
        new CoupledAutoClassifier()
            .setPrivilegedCols("w")
            .setNumFolds(0)
            .setStudents("linear")
            .fit(SharedSpark.frame(Generated.classes(rows.subList(0, 400), 3)));
    assertThat(classes.coefficientMatrix().apply(2, 0)).isPositive();
    assertThat(classes.coefficientMatrix().apply(0, 0)).isNegative();
  }

  @Test
  void weightsDecideBetweenLabelsThatDisagree() {
    List<Example> rows = curved(4, 80, 300, 0);
    List<Example> both =
        Stream.concat(
                rows.stream(),
                curved(5, 80, 0, 0).stream()
                    .map(row -> Generated.withLabel(row, 10).withWeight(1e-4)))
            .toList();
    assertThat(excessError(regressor().setWeightCol("weight").fit(SharedSpark.frame(both))))
        .isLessThan(1.5);
  }

  @Test
  void theLargerSampleIsTheSameUnderAnyPartitioning() {
    List<Example> rows = Generated.rows(6, 300, 900, 2, 1, 1, 1);
    List<SampleRows> samples =
        Stream.of(1, 7)
            .map(
                parts -> {
                  TrainingData data =
                      new TrainingData(
                          SharedSpark.get(),
                          new StageTable(
                              SharedSpark.frame(rows).repartition(parts),
                              new Roles("features", List.of("w"), "label", "", ""),
                              true),
                          false,
                          2);
                  DataProfile<UnlabeledSample> profile =
                      data.profile(layout -> UnlabeledSample.plan(new Folding(5, false, 0), 100));
                  return LargerSample.of(data, profile, profile.sample(false), 1000, 400);
                })
            .toList();
    Function<SampleRows, List<Long>> keys =
        sample -> sample.withoutFold(2).stream().map(row -> row.key(0)).toList();
    assertThat(keys.apply(samples.get(0))).isEqualTo(keys.apply(samples.get(1)));
    assertThat(samples.get(0).labeled().complete()).isTrue();
    assertThat(samples.get(0).unlabeled()).hasSizeBetween(320, 400);
  }

  @Test
  void fiveLabelsALoneClassAndAConstantColumnGiveAModel() {
    List<Example> rows =
        Generated.rows(7, 5, 30, 2, 1, 1, 1).stream()
            .map(row -> Generated.withX(row, row.x().get(0), 7))
            .toList();
    assertThat(regressor().setNumFolds(5).fit(SharedSpark.frame(rows)).predict(Vectors.dense(0, 7)))
        .isBetween(-5.0, 5.0);
    List<Example> oneWithW =
        rows.stream()
            .map(row -> row.isLabeled() && !row.equals(rows.get(0)) ? row.withW(null) : row)
            .toList();
    assertThat(regressor().setNumFolds(5).fit(SharedSpark.frame(oneWithW)).summary().toJson())
        .contains("\"privilegedImportance\": []");
    List<Example> classes =
        IntStream.range(0, rows.size())
            .mapToObj(
                i -> i < 5 ? Generated.withLabel(rows.get(i), Math.floorDiv(i, 2)) : rows.get(i))
            .toList();
    assertThat(
            new CoupledAutoClassifier()
                .setPrivilegedCols("w")
                .fit(SharedSpark.frame(classes))
                .predictProbability(Vectors.dense(0, 7))
                .toArray())
        .hasSize(3)
        .satisfies(shares -> assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9)));
  }

  @Test
  void aWideVectorStillGivesPlainCoefficients() {
    List<Example> rows =
        Generated.rows(8, 40, 100, 2, 1, 0, 0.1).stream()
            .map(
                row ->
                    new Example(
                        new RowVector(5000, new int[] {3, 4000}, row.x().values()),
                        row.w(),
                        row.label(),
                        1,
                        0))
            .toList();
    CoupledAutoRegressionModel model =
        regressor().setStudents("linear").fit(SharedSpark.frame(rows));
    assertThat(model.coefficients().apply(3)).isCloseTo(1, within(0.15));
  }

  @Test
  void whatDoesNotApplyIsRefusedByName() {
    Dataset<Row> rows = SharedSpark.frame(Generated.rows(1));
    Map.of(
            "lambdas",
            regressor().setLambdas(1),
            "alphaF",
            regressor().setAlphaF(1),
            "alphaG",
            regressor().setAlphaG(1),
            "distillation",
            regressor().setMethod("distillation"),
            "selection",
            regressor().setSelection("best"),
            "standardization",
            regressor().setStandardization(false))
        .forEach(
            (name, stage) ->
                assertThatThrownBy(() -> stage.fit(rows))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(name));
    assertThatThrownBy(() -> regressor().setTeachers("neural"))
        .hasMessageContaining("linear, kernel, forest, boosted");
  }
}
