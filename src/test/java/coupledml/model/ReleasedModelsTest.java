package coupledml.model;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledRegressionModel;
import coupledml.testing.Golden;
import coupledml.testing.Released;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models that releases saved must open for ever. Each folder under {@code models} is what {@code
 * train} wrote, with {@code scored.csv}, what {@code predict} then said. From version 3 on, {@code
 * explained.csv} holds what it said with {@code --explain} and, for a number, {@code --interval
 * 0.9}. Never regenerate one.
 */
class ReleasedModelsTest {
  private static final Path MODELS = Path.of("src/test/resources/models");
  private static final Offset<Double> CLOSE = within(1e-9);

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(MODELS)) {
      return files
          .filter(file -> file.endsWith("scored.csv"))
          .map(Path::getParent)
          .sorted()
          .toList();
    }
  }

  static List<Path> explainedModels() throws IOException {
    return models().stream().filter(model -> Files.exists(model.resolve("explained.csv"))).toList();
  }

  /** The models whose cells go into their ONNX export as they stand in {@code scored.csv}. */
  static List<Path> modelsOfPlainColumns() throws IOException {
    List<String> others = List.of("auto-text", "auto-further-readings", "linear-durations");
    return models().stream().filter(model -> others.stream().noneMatch(model::endsWith)).toList();
  }

  /** A CSV file has no durations, so the column {@code stay} is made one again from its hours. */
  private static Dataset<Row> read(Path file) {
    Dataset<Row> rows =
        SharedSpark.get().read().option("header", true).option("escape", "\"").csv(file.toString());
    return List.of(rows.columns()).contains("stay")
        ? rows.withColumn(
            "stay", expr("make_dt_interval(0, int(regexp_extract(stay, 'PT([0-9]+)H', 1)))"))
        : rows;
  }

  private static Map<String, Object> cells(Scorer scorer, Row stored) {
    Map<String, Object> named = new HashMap<>();
    scorer.columns().forEach(name -> named.put(name, stored.getAs(name)));
    return named;
  }

  @ParameterizedTest
  @MethodSource("explainedModels")
  void givesTheBoundsAndContributionsThatItDid(Path folder) {
    Scorer scorer = Scorer.load(folder);
    List<Row> rows = read(folder.resolve("explained.csv")).collectAsList();
    assertThat(rows).isNotEmpty();
    for (Row stored : rows) {
      Explanation explanation = scorer.explain(cells(scorer, stored));
      assertThat(explanation.baseline()).isCloseTo(number(stored, "baseline"), CLOSE);
      for (String column : scorer.columns()) {
        assertThat(explanation.contributions().get(column))
            .as(column)
            .isCloseTo(number(stored, "contribution_" + column), CLOSE);
      }
      if (List.of(stored.schema().fieldNames()).contains("lower")) {
        PredictionInterval interval = scorer.interval(cells(scorer, stored), 0.9);
        assertThat(interval.lower()).isCloseTo(number(stored, "lower"), CLOSE);
        assertThat(interval.upper()).isCloseTo(number(stored, "upper"), CLOSE);
      }
    }
  }

  @Test
  void theStoredFilesAreUntouched() throws IOException, NoSuchAlgorithmException {
    List<String> digests = new ArrayList<>();
    try (Stream<Path> files = Files.walk(MODELS)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
        digests.add(MODELS.relativize(file) + " " + HexFormat.of().formatHex(digest));
      }
    }
    Released.assertKept("models.txt", digests);
  }

  @ParameterizedTest
  @MethodSource("models")
  void opensWholeAndPredictsAsItDid(Path folder) throws IOException {
    Dataset<Row> scored = read(folder.resolve("scored.csv"));
    Scorer scorer = Scorer.load(folder);
    PipelineModel pipeline = PipelineModel.load(folder.resolve("model").toString());
    List<Row> rows = scored.collectAsList();
    List<Row> transformed =
        pipeline.transform(scored.drop("prediction", "probability")).collectAsList();
    assertThat(rows).isNotEmpty().hasSameSizeAs(transformed);
    Summary.Job job = scorer.summary().job();
    List<String> classes = job == null ? List.of() : job.classes();
    for (int i = 0; i < rows.size(); i++) {
      assertScorerAgrees(scorer, classes, rows.get(i));
      assertPipelineAgrees(transformed.get(i), classes, rows.get(i));
    }
    if (pipeline.stages()[1].hasParam("rawPredictionCol")) {
      assertColumnKept(folder, "rawPrediction", transformed);
    }
    JsonObject now =
        JsonParser.parseString(((CoupledModel<?>) pipeline.stages()[1]).summary().toJson())
            .getAsJsonObject();
    assertThat(now.asMap())
        .containsAllEntriesOf(
            JsonParser.parseString(Golden.read(folder.resolve("report.json")))
                .getAsJsonObject()
                .asMap());
  }

  private static void assertScorerAgrees(Scorer scorer, List<String> classes, Row stored) {
    Prediction prediction = scorer.score(cells(scorer, stored));
    if (classes.isEmpty()) {
      assertThat(prediction.value()).as("Scorer").isCloseTo(number(stored, "prediction"), CLOSE);
    } else {
      assertThat(prediction.label()).as("Scorer").isEqualTo(stored.getAs("prediction"));
      assertThat(classes.stream().mapToDouble(prediction.probabilities()::get).toArray())
          .as("Scorer")
          .containsExactly(probabilities(stored, classes), CLOSE);
    }
  }

  private static void assertPipelineAgrees(Row now, List<String> classes, Row stored) {
    double prediction = now.<Double>getAs("prediction");
    if (List.of(now.schema().fieldNames()).contains("probability")) {
      assertThat(classes.get((int) prediction))
          .as("transform")
          .isEqualTo(stored.getAs("prediction"));
      assertThat(now.<Vector>getAs("probability").toArray())
          .as("transform")
          .containsExactly(probabilities(stored, classes), CLOSE);
    } else {
      // A regressor of two classes predicts the probability of the second.
      assertThat(prediction)
          .as("transform")
          .isCloseTo(number(stored, classes.isEmpty() ? "prediction" : "probability"), CLOSE);
    }
  }

  private static double[] probabilities(Row stored, List<String> classes) {
    return classes.size() == 2
        ? new double[] {1 - number(stored, "probability"), number(stored, "probability")}
        : classes.stream().mapToDouble(name -> number(stored, "probability_" + name)).toArray();
  }

  private static double number(Row stored, String column) {
    return Double.parseDouble(stored.getAs(column));
  }

  /** For what no {@code scored.csv} holds: the first ten rows, to eight decimals. */
  private static void assertColumnKept(Path folder, String column, List<Row> rows)
      throws IOException {
    List<String> facts = new ArrayList<>();
    for (int i = 0; i < Math.min(10, rows.size()); i++) {
      Object cell = rows.get(i).getAs(column);
      double[] values =
          cell instanceof Vector vector ? vector.toArray() : new double[] {(Double) cell};
      for (int k = 0; k < values.length; k++) {
        facts.add(String.format(Locale.ROOT, "row %d %s[%d] %.8f", i, column, k, values[k]));
      }
    }
    Released.assertKept(
        "scores-" + MODELS.relativize(folder).toString().replace('/', '-') + ".txt", facts);
  }

  @Test
  void aNewerOrDamagedModelIsRefusedClearly(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("model.json"), "{\"formatVersion\": 999, \"generator\": \"coupledml 9.0\"}");
    assertThatThrownBy(() -> Scorer.load(folder))
        .hasMessageContaining("coupledml 9.0")
        .hasMessageContaining("Upgrade");
    Files.writeString(folder.resolve("model.json"), "{\"formatVersion\": 1, \"kind\": \"lin");
    assertThatThrownBy(() -> Scorer.load(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }

  /** Two-Stage with MLlib's least squares, saved by the stage itself. */
  @ParameterizedTest
  @ValueSource(strings = {"v1", "v2", "v3"})
  void aModelOfForeignRegressorsPredictsAsItDid(String version) throws IOException {
    // The table comes first, because it starts the session that loading needs.
    Dataset<Row> table = Golden.assembler().transform(Golden.table());
    Path folder = MODELS.resolve(version + "/any-regressor");
    assertColumnKept(
        folder,
        "prediction",
        CoupledRegressionModel.load(folder.toString()).transform(table).takeAsList(10));
  }
}
