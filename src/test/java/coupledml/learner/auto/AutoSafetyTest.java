package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressionModel;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledModel;
import coupledml.spark.Pipelines;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The auto learner against the plainest models: labeled-only, a constant, and zero. */
class AutoSafetyTest {
  private static final List<Example> TEST = Curved.rows(2, 3000);

  private static CoupledModel<?> fit(CoupledEstimator<?, ?> stage, List<Example> rows) {
    return stage.setPrivilegedCols("w").fit(SharedSpark.frame(rows));
  }

  private static CoupledAutoRegressor quick() {
    return new CoupledAutoRegressor().setNumFolds(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theClassifierBeatsLogisticRegressionAndItsOwnLabeledOnlyStack(int classes) {
    List<Example> rows = Curved.labelFirst(150, Generated.classes(Curved.rows(1, 1650), classes));
    List<Example> test = Generated.classes(TEST, classes);
    assertThat(Curved.error(fit(new CoupledAutoClassifier().setNumFolds(0), rows), test))
        .isLessThan(0.85 * Curved.error(fit(new CoupledLogisticRegression(), rows), test))
        .isLessThan(
            Curved.error(
                fit(new CoupledAutoClassifier().setNumFolds(0).setMethod("labeledOnly"), rows),
                test));
  }

  /** Students that are forced to copy a linear teacher lose what the kernels saw in the labels. */
  @Test
  void whereHeldOutLabelsContradictTheTeacherTheModelIsLabeledOnly() {
    List<Example> rows = Curved.labelFirst(200, Curved.rows(1, 1200));
    CoupledModel<?> model = fit(new CoupledAutoRegressor().setTeachers("linear"), rows);
    Summary summary = model.summary();
    assertThat(Curved.error(model, TEST))
        .isEqualTo(
            Curved.error(fit(new CoupledAutoRegressor().setMethod("labeledOnly"), rows), TEST));
    assertThat(summary.verdict()).isEqualTo("did-not-help");
    assertThat(summary.chosen().get(0).method()).isEqualTo("labeledOnly");
    assertThat(summary.heldOut().coupled()).isEqualTo(summary.heldOut().labeledOnly());
    assertThat(summary.warnings().get(0)).contains("contradict the teacher");
  }

  /** Most unlabeled rows have no labels near them, so the user has to name the cause. */
  @Test
  void selectedLabelsKeepTheirGain() {
    List<Example> rows =
        Stream.concat(
                Curved.rows(1, 900).stream().filter(row -> row.w().get(0) > 0.3).limit(150),
                Curved.labelFirst(0, Curved.rows(3, 1000)).stream())
            .toList();
    CoupledModel<?> model = fit(new CoupledAutoRegressor().setLabeledRows("selected"), rows);
    assertThat(model.summary().heldOut().coupled())
        .isGreaterThan(1.5 * model.summary().heldOut().labeledOnly());
    assertThat(Curved.error(model, TEST))
        .isLessThan(0.8 * Curved.error(fit(quick().setMethod("labeledOnly"), rows), TEST));
  }

  @Test
  void whereXSaysNothingTheModelStaysNearAConstant() {
    double ratio =
        LongStream.range(0, 4)
            .mapToDouble(
                seed -> {
                  // Only the third column of W decides the class, and W keeps the other two.
                  List<Example> rows =
                      Generated.rows(seed, 2060, 0, 30, 3, 0, 0).stream()
                          .map(
                              row ->
                                  Generated.withLabel(row, row.w().get(2) > 1.2 ? 1 : 0)
                                      .withW(RowVector.dense(row.w().get(0), row.w().get(1))))
                          .toList();
                  List<Example> test = rows.subList(560, rows.size());
                  double share = Example.labels(rows.subList(0, 60)).mean(0);
                  return Curved.error(
                          fit(
                              new CoupledAutoClassifier().setNumFolds(0),
                              Curved.labelFirst(60, rows.subList(0, 560))),
                          test)
                      / test.stream()
                          .mapToDouble(row -> Math.pow(row.label() - share, 2))
                          .average()
                          .orElseThrow();
                })
            .average()
            .orElseThrow();
    assertThat(ratio).isLessThan(1.03);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void aConstantIsNotShippedInSilence(int folds) {
    List<Example> rows =
        Curved.labelFirst(
            40, Curved.rows(1, 200, (row, random) -> Generated.withX(row, 1, 2, 3, 4)));
    assertThat(fit(new CoupledAutoRegressor().setNumFolds(folds), rows).summary().warnings())
        .filteredOn(warning -> warning.contains("a constant"))
        .singleElement()
        .asString()
        .contains("the same prediction");
  }

  private static List<Example> prices(long seed, int count) {
    return Curved.rows(
        seed,
        count,
        (row, random) -> Generated.withLabel(row, Math.exp(4 + row.x().get(0) + row.w().get(0))));
  }

  private static double least(CoupledModel<?> model, List<Example> rows) {
    return rows.stream()
        .mapToDouble(row -> model.deployment().predict(row.x())[0])
        .min()
        .orElseThrow();
  }

  @Test
  void aLabelThatIsNeverNegativeGetsNoNegativePrediction(@TempDir Path folder)
      throws IOException, OrtException {
    List<Example> rows = Curved.labelFirst(80, prices(1, 500));
    Example far = Generated.withX(TEST.get(0), -40, 0, 0, 0);
    List<Example> test = Stream.concat(TEST.stream(), Stream.of(far)).toList();
    fit(quick(), rows).save(folder.resolve("model").toString());
    CoupledModel<?> model = CoupledAutoRegressionModel.load(folder.resolve("model").toString());
    assertThat(least(model, test)).isZero();
    assertThat(least(fit(quick().setStudents("linear"), rows), test)).isNegative();

    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> inputs = new HashMap<>();
    for (int j = 0; j < 4; j++) {
      inputs.put(
          "features[" + j + "]",
          OnnxTensor.createTensor(runtime, new double[][] {{far.x().get(j)}}));
    }
    try (OrtSession session = runtime.createSession(Pipelines.toOnnx(model));
        OrtSession.Result result = session.run(inputs)) {
      assertThat(((double[][]) result.get(0).getValue())[0][0]).isZero();
    }
  }

  @Test
  void norDoesItWhereTheInputIsWide() {
    List<Example> rows =
        prices(1, 300).stream()
            .map(
                row ->
                    new Example(
                        new RowVector(3000, new int[] {0, 1, 2, 2999}, row.x().values()),
                        row.w(),
                        row.label(),
                        1,
                        0))
            .toList();
    assertThat(least(fit(quick(), Curved.labelFirst(80, rows)), rows)).isNotNegative();
  }

  @Test
  void copiesOfTheLabeledRowsChangeLittleAndAreNamed() {
    List<Example> rows = Curved.labelFirst(150, Curved.rows(1, 1650));
    List<Example> twice = Stream.concat(rows.stream().limit(150), rows.stream()).toList();
    CoupledModel<?> model = fit(quick(), twice);
    assertThat(Curved.error(model, TEST)).isLessThan(1.05 * Curved.error(fit(quick(), rows), TEST));
    assertThat(model.summary().warnings()).anyMatch(warning -> warning.contains("150 of the 300"));
  }
}
