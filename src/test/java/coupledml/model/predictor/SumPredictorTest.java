package coupledml.model.predictor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.Scorer;
import coupledml.model.format.FittedStage;
import coupledml.model.format.Folder;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.StageFiles;
import coupledml.model.onnx.OnnxModel;
import coupledml.testing.Golden;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sums of the released models' predictors, against the same sums of each one's own scores. */
class SumPredictorTest {
  private static final double[][] ROWS =
      Golden.examples("y").stream()
          .limit(30)
          .map(row -> row.x().toArray())
          .toArray(double[][]::new);

  @TempDir Path folder;

  private static SavedModel released(String name) {
    return SavedModel.read(new LocalFolder(Path.of("src/test/resources/models/v1", name)));
  }

  private static Predictor part(String name) {
    return released(name).model().deployment().predictor();
  }

  private static SumPredictor sum(double first, Predictor a, double second, Predictor b) {
    return new SumPredictor(List.of(a, b), new double[] {first, second});
  }

  /** 10 where x2 is positive, else 4. */
  private static Predictor stump() {
    Tree tree = new Tree(new int[] {1, -1, -1}, new int[] {1, 0, 0}, new double[] {0, 4, 10});
    return ForestPredictor.averaging(List.of(tree), new double[8]);
  }

  private static Predictor nested() {
    return sum(
        0.5, sum(2, stump(), -1, part("linear")),
        0.25, sum(1, sum(3, part("neural"), 4, part("forest")), 2, part("dictionary-rbf")));
  }

  private static double[] weighted(Map<String, Double> weights) {
    double[] total = new double[ROWS.length];
    weights.forEach(
        (name, weight) -> {
          Predictor part = part(name);
          for (int i = 0; i < total.length; i++) {
            double[] output = part.predict(RowVector.dense(ROWS[i]));
            total[i] += weight * output[output.length - 1];
          }
        });
    return total;
  }

  private void save(Predictor predictor) throws IOException {
    Folder stage = new LocalFolder(folder);
    StageFiles.writeModel(
        stage,
        new FittedStage(
            new Deployment(predictor, List.of(Golden.X), new double[8], List.of()),
            released("linear").summary()));
    stage
        .child("metadata")
        .write(
            "part-00000", "{\"class\": \"a\", \"uid\": \"b\", \"paramMap\": {}}".getBytes(UTF_8));
  }

  private void assertScores(double[] expected, String output) throws OrtException {
    Scorer scorer = Scorer.load(folder);
    for (int i = 0; i < ROWS.length; i++) {
      Map<String, Object> row = new HashMap<>();
      for (int j = 0; j < Golden.X.length; j++) {
        row.put(Golden.X[j], ROWS[i][j]);
      }
      assertThat(scorer.score(row).value()).isCloseTo(expected[i], within(1e-12));
    }
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> inputs = new HashMap<>();
    double[][] columns = Matrices.transpose(ROWS, Golden.X.length);
    for (int j = 0; j < columns.length; j++) {
      inputs.put(
          Golden.X[j],
          OnnxTensor.createTensor(
              runtime, Matrices.transpose(new double[][] {columns[j]}, ROWS.length)));
    }
    byte[] onnx = OnnxModel.of(SavedModel.read(new LocalFolder(folder)).model());
    try (OrtSession session = runtime.createSession(onnx);
        OrtSession.Result result = session.run(inputs)) {
      double[][] values = (double[][]) result.get(output).orElseThrow().getValue();
      assertThat(Matrices.transpose(values, 1)[0]).containsExactly(expected, within(1e-5));
    }
  }

  @Test
  void nestedSumsOfEveryFamilyAreStoredScoredAndExported() throws Exception {
    save(nested());
    double[] expected =
        weighted(Map.of("linear", -0.5, "neural", 0.75, "forest", 1.0, "dictionary-rbf", 0.5));
    Arrays.setAll(expected, i -> expected[i] + (ROWS[i][1] > 0 ? 10 : 4));
    assertScores(expected, "prediction");
    assertThat(new LocalFolder(folder).names())
        .containsExactly("metadata", "model.json", "trees.bin");
  }

  @Test
  void aMixtureAveragesProbabilities() throws Exception {
    Classifier inner = new MixtureClassifier(sum(0.5, part("svm-plus"), 0.5, part("logistic")));
    Classifier mixture = new MixtureClassifier(sum(0.4, inner, 0.6, part("neural-classes")));
    save(mixture);
    double[] expected = weighted(Map.of("svm-plus", 0.2, "logistic", 0.2, "neural-classes", 0.6));
    assertScores(expected, "probability");
    assertThat(mixture.raw(RowVector.dense(ROWS[0])))
        .containsExactly(
            new double[] {Math.log(1 - expected[0]), Math.log(expected[0])}, within(1e-12));
  }

  @Test
  void partsThatDoNotAddUpAreRefused() {
    assertThatThrownBy(() -> sum(1, stump(), 1, part("logistic")))
        .hasMessageContaining("one shape");
    assertThatThrownBy(() -> sum(1, stump(), 1, new LinearPredictor(0, new double[3])))
        .hasMessageContaining("one shape");
    assertThatThrownBy(() -> new MixtureClassifier(sum(0.5, stump(), 0.5, stump())))
        .hasMessageContaining("classifiers");
    assertThatThrownBy(() -> new MixtureClassifier(sum(1, part("logistic"), 1, part("svm-plus"))))
        .hasMessageContaining("sum to 1");
  }

  @Test
  void aLaterKindOrLostTreesDeepInASumAreRefusedClearly() throws IOException {
    save(nested());
    Path json = folder.resolve("model.json");
    Files.writeString(
        json, Files.readString(json).replace("\"kind\":\"neural\"", "\"kind\":\"later\""));
    assertThatThrownBy(() -> Scorer.load(folder)).hasMessageContaining("Upgrade");
    save(nested());
    Path trees = folder.resolve("trees.bin");
    Files.write(trees, Arrays.copyOf(Files.readAllBytes(trees), 4 + 3 * 16));
    assertThatThrownBy(() -> Scorer.load(folder))
        .hasMessageContaining("trees.bin is missing or damaged");
  }

  @ParameterizedTest
  @MethodSource("coupledml.model.ReleasedModelsTest#models")
  void aReleasedKindIsStillWrittenAsItWas(Path model) throws IOException {
    Folder stages = new LocalFolder(model.resolve("model/stages"));
    Folder stored = stages.child(stages.names().get(1));
    Folder written = new LocalFolder(folder);
    StageFiles.writeModel(written, StageFiles.readModel(stored));
    for (String key : List.of("formatVersion", "kind", "predictor")) {
      assertThat(json(written).get(key)).isEqualTo(json(stored).get(key));
    }
    if (stored.names().contains("trees.bin")) {
      assertThat(written.read("trees.bin")).isEqualTo(stored.read("trees.bin"));
    }
  }

  private static JsonObject json(Folder stage) throws IOException {
    return JsonParser.parseString(new String(stage.read("model.json"), UTF_8)).getAsJsonObject();
  }
}
