package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.math.Iteration;
import coupledml.math.RowVector;
import coupledml.model.Scorer;
import coupledml.model.predictor.Deployment;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassifiersTest {

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void labeledOnlyAgreesWithMllib(int classes) {
    Dataset<Row> rows =
        SharedSpark.frame(Generated.classes(Generated.rows(1, 200, 10, 4, 1, 0, 1), classes));
    LogisticRegressionModel peer =
        new LogisticRegression()
            .setRegParam(3.0 / 200)
            .setStandardization(false)
            .setTol(1e-12)
            .fit(rows.where("label IS NOT NULL").coalesce(1));
    CoupledLogisticRegressionModel ours =
        new CoupledLogisticRegression()
            .setMethod("labeledOnly")
            .setAlphaF(3)
            .setStandardization(false)
            .fit(rows);
    assertThat(ours.coefficientMatrix().toArray())
        .containsExactly(peer.coefficientMatrix().toArray(), within(1e-5));
    assertThat(ours.interceptVector().toArray())
        .containsExactly(peer.interceptVector().toArray(), within(1e-5));
    for (String column : List.of("rawPrediction", "probability")) {
      assertThat(ours.transform(rows).first().<Vector>getAs(column).toArray())
          .containsExactly(
              peer.transform(rows).first().<Vector>getAs(column).toArray(), within(1e-4));
    }
  }

  @Test
  void refiningOnAllRowsReachesTheFixedPointOfAllRows() {
    List<Example> rows = Generated.classes(Generated.rows(2, 100, 30_000, 4, 2, 1.5, 0.5), 3);
    Options options = LinearFits.fixed(Method.COUPLED, 100.0, 20.0, 100.0, true);
    DataProfile<UnlabeledSample> whole =
        DataProfile.of(
            rows, Layout.numbered(4, 2), UnlabeledSample.plan(new Folding(0, false, 0), 40_000));
    Deployment expected =
        Training.run(
                new LogisticLearner(whole, options, new Iteration(100, 1e-9), null), whole, options)
            .deployment();
    int cached = SharedSpark.get().sparkContext().getPersistentRDDs().size();
    CoupledLogisticRegressionModel model =
        new CoupledLogisticRegression()
            .setPrivilegedCols("w")
            .setLambdas(100)
            .setAlphaF(20)
            .setAlphaG(100)
            .setNumFolds(0)
            .fit(SharedSpark.frame(rows));
    assertThat((Integer) model.summary().details().get("passes")).isBetween(2, 10);
    assertThat(model.deployment().predict(rows.get(0).x()))
        .containsExactly(expected.predict(rows.get(0).x()), within(1e-6));
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
  }

  @Test
  void sparksEvaluatorsAndTheThresholdWork(@TempDir Path folder) throws IOException {
    Dataset<Row> rows =
        SharedSpark.frame(Generated.classes(Generated.rows(3, 100, 200, 3, 2, 0.5, 0.3), 2));
    CoupledLogisticRegressionModel model =
        new CoupledLogisticRegression().setPrivilegedCols("w").fit(rows);
    Dataset<Row> labeled = model.transform(rows).where("label IS NOT NULL");
    assertThat(new BinaryClassificationEvaluator().evaluate(labeled))
        .isGreaterThan(0.85)
        .isCloseTo(
            new LabeledRowsEvaluator()
                .setMetricName("areaUnderROC")
                .evaluate(model.transform(rows)),
            within(1e-12));
    assertThat(new MulticlassClassificationEvaluator().setMetricName("logLoss").evaluate(labeled))
        .isLessThan(0.5);
    assertThat(model.predict(Vectors.dense(0.5, 0, 0))).isEqualTo(1);
    model.setThreshold(0.999).save(folder.resolve("model").toString());
    assertThat(model.predict(Vectors.dense(0.5, 0, 0))).isZero();
    assertThat(
            Scorer.load(folder.resolve("model"))
                .score(Map.of("features[0]", 0.5, "features[1]", 0, "features[2]", 0))
                .label())
        .isEqualTo("0");
  }

  private static SvmPlusClassifier svm() {
    return new SvmPlusClassifier()
        .setPrivilegedCols("w")
        .setStandardization(false)
        .setC(0.1)
        .setGamma(1);
  }

  @Test
  void svmPlusMatchesTheGoldenAnswer() {
    SvmPlusClassificationModel model =
        svm()
            .setCorrectingKernel("linear")
            .setCorrectingView("XW")
            .fit(SharedSpark.frame(Golden.examples("c")));
    JsonElement expected = Golden.expected("svmPlus");
    assertThat(
            DoubleStream.concat(
                    DoubleStream.of(model.intercept()),
                    Arrays.stream(model.coefficients().toArray()))
                .toArray())
        .containsExactly(Golden.numbers(expected, "f"), within(1e-4));
    assertThat((Double) model.summary().details().get("objective"))
        .isCloseTo(Golden.number(expected, "objective"), within(1e-6));
  }

  @Test
  void withoutWOrWithAFreeCorrectingFunctionItIsAnOrdinarySvm() {
    Dataset<Row> rows = SharedSpark.frame(Golden.examples("c"));
    // scikit-learn: SVC(kernel="linear", C=0.1, tol=1e-10).fit(x, c).coef_
    double[] peer = {
      0.334915, -0.643163, 0.255262, 0.093138, -0.149965, 0.061935, -0.445042, 0.296003
    };
    double[] plain = svm().setMethod("labeledOnly").fit(rows).coefficients().toArray();
    assertThat(plain).containsExactly(peer, within(1e-5));
    assertThat(svm().setCorrectingView("XW").setGamma(1e-9).fit(rows).coefficients().toArray())
        .containsExactly(plain, within(1e-3));
  }

  @Test
  void svmPlusIgnoresUnlabeledRowsAndStatesItsLimits() {
    List<Example> rows = Golden.examples("c");
    SvmPlusClassifier tuned = new SvmPlusClassifier().setPrivilegedCols("w");
    assertThat(tuned.fit(SharedSpark.frame(rows)).coefficients().toArray())
        .containsExactly(
            tuned.fit(SharedSpark.frame(rows.subList(0, 40))).coefficients().toArray(),
            within(1e-6));
    assertThatThrownBy(
            () ->
                tuned.fit(
                    SharedSpark.frame(
                        Generated.classes(Generated.rows(1, 2001, 0, 1, 1, 1, 1), 2))))
        .hasMessageContaining("at most 2000 labeled rows");
    assertThatThrownBy(() -> tuned.fit(SharedSpark.frame(Generated.classes(Generated.rows(1), 3))))
        .hasMessageContaining("two classes");
    Dataset<Row> noisy =
        SharedSpark.frame(Generated.classes(Generated.rows(4, 150, 0, 2, 1, 0, 2), 2));
    assertThat(svm().setCorrectingKernel("linear").fit(noisy).summary().warnings())
        .anyMatch(warning -> warning.contains("model is constant"));
  }

  @Test
  void calibrationNeverTurnsTheSvmAround() {
    List<Example> two =
        List.of(
            new Example(RowVector.dense(-1), RowVector.dense(0), 0, 1, 0),
            new Example(RowVector.dense(1), RowVector.dense(1), 1, 1, 0));
    assertThat(
            new SvmPlusClassifier()
                .setPrivilegedCols("w")
                .fit(SharedSpark.frame(two))
                .predict(Vectors.dense(1)))
        .isEqualTo(1);
  }
}
