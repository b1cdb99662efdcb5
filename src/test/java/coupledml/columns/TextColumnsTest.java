package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.ColumnEncoderModel;
import coupledml.spark.CoupledLinearRegression;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextColumnsTest {
  @TempDir Path folder;

  /** Notes of 40 pieces, of which eight tell of the part of the label that x does not. */
  private Path table(IntFunction<String> piece, int pieces, int rows) throws IOException {
    Random random = new Random(0);
    StringBuilder table = new StringBuilder("x,w,note,y\n");
    for (int i = 0; i < rows; i++) {
      double x = random.nextGaussian();
      double hidden = random.nextGaussian();
      table.append(x + "," + random.nextGaussian() + ",");
      for (int k = 0; k < 40 && i % 50 != 7; k++) {
        table.append(
            piece.apply(
                k < 8 ? (hidden + random.nextGaussian() > 0 ? 1 : 0) : 2 + random.nextInt(pieces)));
      }
      table.append("," + (i < 120 ? x + 2 * hidden : "") + "\n");
    }
    return Files.writeString(folder.resolve("notes.csv"), table);
  }

  private Cli train(Path data, String options) {
    return Cli.ok(
        "train --label y --folds 3 --lambda 1 --overwrite",
        options,
        "--data",
        data,
        "--out",
        folder.resolve("out"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNoteInWIsDetectedWithOrWithoutSpacesAndFitsADenseLearner(boolean spaces)
      throws IOException {
    Path data = table(i -> spaces ? "word" + i + " " : Character.toString(0x4E00 + i), 4000, 500);
    train(data, "--privileged w,note --set solver=normal");
    Summary summary = Cli.report(folder.resolve("out"));
    assertThat(summary.privilegedImportance())
        .extracting(Summary.Importance::column)
        .containsExactly("note", "w");
    assertThat(summary.privilegedImportance().get(0).value()).isGreaterThan(1);
    assertThat((List<?>) summary.details().get("privilegedTerms"))
        .first(InstanceOfAssertFactories.MAP)
        .hasEntrySatisfying(
            "term", term -> assertThat(term).asString().matches("(word[01] ?|[一丁])+"));
  }

  @Test
  void aNoteInXMustBeNamedAndThenScoresAlikeEverywhere() throws IOException {
    Path data = table(i -> "word" + i + " ", 30, 200);
    Path out = folder.resolve("out");
    assertThat(train(data, "--privileged w").err()).contains("--text note");
    Path job = Files.writeString(folder.resolve("job.conf"), "text = [note]");
    train(data, "--privileged w --job " + job);
    Cli.ok("predict --model", out, "--data", data, "--out", folder.resolve("scored.csv"));
    Dataset<Row> rows = SharedSpark.get().read().option("header", true).csv(data.toString());
    List<Row> transformed =
        PipelineModel.load(out + "/model")
            .transform(rows)
            .select("x", "note", "prediction")
            .collectAsList();
    Scorer scorer = Scorer.load(out);
    double[] scores =
        transformed.stream()
            .mapToDouble(
                row ->
                    scorer
                        .score(Map.of("x", row.get(0), "note", Objects.toString(row.get(1), "")))
                        .value())
            .toArray();
    assertThat(scores)
        .containsExactly(
            transformed.stream().mapToDouble(row -> row.getDouble(2)).toArray(), within(1e-9))
        .containsExactly(Cli.lastColumn(folder.resolve("scored.csv")), within(1e-6));
    assertThat(scorer.score(Map.of("x", 0, "note", "WORD1, word1!")).value())
        .isGreaterThan(scorer.score(Map.of("x", 0, "note", "word0 word0")).value() + 1);
    Cli.run("export --model", out, "--onnx", folder.resolve("model.onnx"))
        .assertRefused("'note' is free text");
    Cli.run("train --label y --privileged w --text y --data", data, "--out", folder.resolve("no"))
        .assertRefused("--text names 'y'");
  }

  @Test
  void aWideNoteInXDoesNotDrownTheOtherColumns() throws IOException {
    train(table(i -> "word" + i + " ", 150, 200), "--privileged w --text note");
    Scorer scorer = Scorer.load(folder.resolve("out"));
    assertThat(
            scorer.score(Map.of("x", 1, "note", "")).value()
                - scorer.score(Map.of("x", 0, "note", "")).value())
        .isCloseTo(1, within(0.4));
  }

  @Test
  void aStageTakesTextInBothViews() {
    Dataset<Row> rows =
        Golden.table()
            .selectExpr("y", "x1", "IF(x2 > 0, 'up now', 'down now') AS title", "hash(w1) AS note");
    ColumnEncoderModel encoder =
        new ColumnEncoder().setInputCols("x1", "title").setTextCols("title").fit(rows);
    assertThat(encoder.slotNames())
        .containsExactly(
            "title: down", "title: down now", "title: now", "title: up", "title: up now", "x1");
    CoupledLinearRegression learner =
        new CoupledLinearRegression()
            .setLabelCol("y")
            .setPrivilegedCols("note")
            .setLambdas(1)
            .setNumFolds(2);
    assertThat(
            learner.setTextCols("note", "title").fit(encoder.transform(rows)).summary().warnings())
        .anyMatch(warning -> warning.contains("'note' was left out, because it is free text"));
    assertThatThrownBy(() -> learner.setTextCols("x1").fit(encoder.transform(rows)))
        .hasMessageContaining("textCols names 'x1'");
  }
}
