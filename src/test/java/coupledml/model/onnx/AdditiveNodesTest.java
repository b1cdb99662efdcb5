package coupledml.model.onnx;

import static coupledml.testing.AdditiveModels.function;
import static coupledml.testing.AdditiveModels.model;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.TermInput;
import coupledml.testing.AdditiveModels;
import coupledml.testing.Onnx;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Runs additive models in onnxruntime, against their own predictions. */
class AdditiveNodesTest {
  private static final List<Object[]> ROWS = AdditiveModels.rows(500, 0);

  private static double[] exported(TableModel model, List<Object[]> rows) throws OrtException {
    return Onnx.run(
        OnnxModel.of(model),
        Map.of(
            "age", numbers(rows, 0),
            "dose", numbers(rows, 1),
            "seen", numbers(rows, 2),
            "ward",
                rows.stream().map(row -> new String[] {(String) row[3]}).toArray(String[][]::new)),
        model.task().hasClasses() ? "probability" : "prediction");
  }

  private static double[][] numbers(List<Object[]> rows, int column) {
    return rows.stream().map(row -> new double[] {(Double) row[column]}).toArray(double[][]::new);
  }

  private static void assertAgrees(TableModel model) throws OrtException {
    double[] expected =
        ROWS.stream()
            .map(row -> model.deployment().predict(model.encoding().features().encode(row)))
            .mapToDouble(outputs -> outputs[outputs.length - 1])
            .toArray();
    assertThat(exported(model, ROWS)).containsExactly(expected, within(1e-13));
  }

  @Test
  void aRegressorAgreesWithAndWithoutAFloor() throws OrtException {
    assertAgrees(model(function(0.5, 1)));
    assertAgrees(model(new ClippedPredictor(function(0.5, 1), 0)));
  }

  @Test
  void aClassifierAgreesForTwoClassesAndForThree() throws OrtException {
    assertAgrees(model(new AdditiveClassifier(List.of(function(0.5, 2))), "no", "yes"));
    List<AdditivePredictor> logits = List.of(function(0, 3), function(1, 4), function(-1, 5));
    assertAgrees(model(new AdditiveClassifier(logits), "a", "b", "c"));
  }

  @Test
  void aTrainedModelAgrees() throws IOException, OrtException {
    assertAgrees(AdditiveModels.trained());
  }

  @Test
  void aFunctionWithoutTermsGivesEveryRowItsIntercept() throws OrtException {
    TableModel model = model(new AdditivePredictor(11, 7, List.of(), List.of(), List.of()));
    assertThat(exported(model, ROWS)).hasSize(ROWS.size()).containsOnly(7);
  }

  @Test
  void aRisingCurveNeverStepsBackAtAKnot() throws OrtException {
    Random random = new Random(0);
    double[] knots = random.doubles(200, -3, 3).sorted().toArray();
    Curve curve = new Curve(TermInput.of(0), knots, random.doubles(200, -1, 1).sorted().toArray());
    List<Object[]> rows =
        Arrays.stream(knots)
            .flatMap(knot -> DoubleStream.of(Math.nextDown(knot), knot, Math.nextUp(knot)))
            .mapToObj(age -> new Object[] {age, 0.0, 45_000.0, "east"})
            .toList();
    TableModel model = model(new AdditivePredictor(11, 0, List.of(curve), List.of(), List.of()));
    assertThat(exported(model, rows))
        .isSorted()
        .containsExactly(rows.stream().mapToDouble(row -> curve.at((Double) row[0])).toArray());
  }
}
