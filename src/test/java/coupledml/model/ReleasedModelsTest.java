package coupledml.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.select.Method;
import coupledml.spark.CoupledModel;
import coupledml.spark.CoupledRegressionModel;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import coupledml.views.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Models that releases saved must open for ever. Each folder under {@code models} is what {@code
 * train} wrote, with {@code scored.csv}, what {@code predict} then said. Never regenerate one.
 */
class ReleasedModelsTest {
  private static final Path MODELS = Path.of("src/test/resources/models");

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(MODELS)) {
      return files
          .filter(file -> file.endsWith("scored.csv"))
          .map(Path::getParent)
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void opensWholeAndPredictsAsItDid(Path folder) {
    Dataset<Row> scored =
        SharedSpark.get()
            .read()
            .option("header", true)
            .csv(folder.resolve("scored.csv").toString());
    Scorer scorer = Scorer.load(folder);
    List<Row> rows = scored.collectAsList();
    assertThat(rows).isNotEmpty();
    for (Row row : rows) {
      Map<String, Object> named = new HashMap<>();
      scorer.columns().forEach(name -> named.put(name, row.getAs(name)));
      Prediction prediction = scorer.score(named);
      List<String> classes = scorer.summary().job().classes();
      double last =
          classes.isEmpty()
              ? prediction.value()
              : prediction.probabilities().get(classes.get(classes.size() - 1));
      assertThat(last).isCloseTo(Double.parseDouble(row.getString(row.length() - 1)), within(1e-9));
    }
    PipelineModel pipeline = PipelineModel.load(folder.resolve("model").toString());
    assertThat(
            pipeline
                .transform(scored.drop("prediction", "probability"))
                .where("prediction IS NOT NULL")
                .count())
        .isEqualTo(rows.size());
    JsonObject now =
        JsonParser.parseString(((CoupledModel<?>) pipeline.stages()[1]).summary().toJson())
            .getAsJsonObject();
    assertThat(now.asMap())
        .containsAllEntriesOf(
            JsonParser.parseString(Golden.read(folder.resolve("report.json")))
                .getAsJsonObject()
                .asMap());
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
  @Test
  void aModelOfForeignRegressorsOpens() {
    Row first =
        CoupledRegressionModel.load(MODELS.resolve("v1/any-regressor").toString())
            .transform(Golden.assembler().transform(Golden.table()))
            .first();
    List<Example> rows = Golden.examples("y");
    assertThat(first.<Double>getAs("prediction"))
        .isCloseTo(
            LinearFits.train(
                    rows, LinearFits.fixed(Method.TWO_STAGE, null, 0.0, 0.0, false), 0, null)
                .deployment()
                .predict(rows.get(0).x())[0],
            within(1e-8));
  }
}
