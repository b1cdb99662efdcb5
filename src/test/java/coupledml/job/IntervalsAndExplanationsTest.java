package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import coupledml.model.Summary;
import coupledml.testing.Cli;
import coupledml.testing.Onnx;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntervalsAndExplanationsTest {
  @TempDir Path folder;

  /** A label that is never negative. What X leaves of it is six times as large in the town. */
  private Path table(String name, int labels, int rows) throws IOException {
    Random random = new Random(labels);
    StringBuilder table = new StringBuilder("x,place,w,noise,y,kind\n");
    for (int i = 0; i < rows; i++) {
      double x = random.nextGaussian();
      boolean town = random.nextBoolean();
      double w = (town ? 3 : 0.5) * random.nextGaussian();
      double y = Math.max(0, 6 + Math.sin(2 * x) + w + 0.1 * random.nextGaussian());
      table.append(
          "%s,%s,%s,%s,%s\n"
              .formatted(
                  x,
                  town ? "town" : "farm",
                  w,
                  random.nextGaussian(),
                  i < labels ? y + "," + (y < 5 ? "low" : y < 7 ? "mid" : "high") : ","));
    }
    return Files.writeString(folder.resolve(name), table);
  }

  private Cli train(String options) throws IOException {
    return Cli.ok(
        "train --overwrite --features x,place",
        options,
        "--data",
        table("train.csv", 120, 1500),
        "--out",
        folder.resolve("model"));
  }

  private Dataset<Row> predict(String options) throws IOException {
    Cli.ok(
        "predict --overwrite --model",
        folder.resolve("model"),
        "--data",
        table("test.csv", 600, 600),
        "--out",
        folder.resolve("scored.csv"),
        options);
    return SharedSpark.get()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(folder.resolve("scored.csv").toString());
  }

  private static double value(Dataset<Row> rows, String aggregate) {
    return rows.selectExpr("double(" + aggregate + ")").first().getDouble(0);
  }

  @Test
  void theTeacherShapesTheWidthAndTheReportLeadsWithTheQuality() throws IOException, OrtException {
    Cli trained = train("--label y --privileged w --learner auto");
    Dataset<Row> scored = predict("--interval 0.9 --explain --prefix p_");
    Summary summary = Cli.report(folder.resolve("model"));
    double coverage = value(scored, "avg(int(y BETWEEN p_lower AND p_upper))");

    assertThat(scored.columns())
        .endsWith(
            "p_prediction",
            "p_lower",
            "p_upper",
            "p_baseline",
            "p_contribution_place",
            "p_contribution_x");
    assertThat(coverage).isBetween(0.84, 0.97);
    assertThat(value(scored.where("place = 'town'"), "avg(p_upper - p_lower)"))
        .isGreaterThan(2.5 * value(scored.where("place = 'farm'"), "avg(p_upper - p_lower)"));
    assertThat(
            value(
                scored,
                "max(abs(p_baseline + p_contribution_x + p_contribution_place - p_prediction))"))
        .isLessThan(1e-10);
    assertThat(value(scored, "corr(p_contribution_x, sin(2 * x))")).isGreaterThan(0.9);
    assertThat(value(scored, "sqrt(avg(pow(y - p_prediction, 2)))"))
        .isBetween(summary.quality().get("rmse").low(), summary.quality().get("rmse").high());
    assertThat(summary.teacherGain().low()).isPositive();
    assertThat(trained.out())
        .startsWith("On new rows the model misses 'y' by")
        .contains(
            "The teacher is a model that also sees the privileged columns. Those columns lower");
    assertThat(
            Cli.ok(
                    "evaluate --interval 0.9 --model",
                    folder.resolve("model"),
                    "--data",
                    folder.resolve("test.csv"))
                .out())
        .contains("Coverage      " + String.format(Locale.ROOT, "%.6g", coverage), "Mean width");

    Cli.ok(
        "export --interval 0.98 --model",
        folder.resolve("model"),
        "--onnx",
        folder.resolve("model.onnx"));
    List<Row> rows = predict("--interval 0.98").collectAsList();
    assertThat(
            Onnx.run(
                Files.readAllBytes(folder.resolve("model.onnx")),
                Onnx.inputs(rows, "x", "place"),
                "lower"))
        .containsExactly(
            rows.stream().mapToDouble(row -> row.<Double>getAs("lower")).toArray(), within(1e-3))
        .satisfies(lower -> assertThat(Arrays.stream(lower).min().orElseThrow()).isZero());
    assertRefused(folder.resolve("model"), "--interval 0.99", "needs 199 held-out labels");
  }

  private void assertRefused(Path model, String options, String message) throws IOException {
    Cli.run(
            "predict --model",
            model,
            "--data",
            table("test.csv", 5, 5),
            "--out",
            folder.resolve("no.csv"),
            options)
        .assertRefused(message);
  }

  /** The forest's teacher sees the curve in x better than a stump does, which is no credit to W. */
  @Test
  void aTeacherThatOnlySeesXBetterGainsNothing() throws IOException {
    Path data =
        Files.write(
            folder.resolve("curve.csv"),
            Stream.concat(
                    Stream.of("x,w,y"),
                    IntStream.range(0, 400)
                        .mapToObj(
                            i ->
                                Math.sin(i)
                                    + ","
                                    + Math.sin(i * i)
                                    + ","
                                    + (i < 100
                                        ? Math.cos(2 * i) + 0.1 * Math.sin(i * i * 7.0)
                                        : "")))
                .toList());
    Cli.ok(
        "train --label y --privileged w --learner forest --folds 3 --set maxDepth=1 --set"
            + " numTrees=5 --data",
        data,
        "--out",
        folder.resolve("model"));
    assertThat(Cli.report(folder.resolve("model")).teacherGain().low()).isNotPositive();
  }

  @Test
  void withThreeClassesThePredictedOneIsExplained() throws IOException {
    train("--label kind --privileged w --learner logistic --folds 3");
    assertThat(
            value(
                predict("--explain"),
                "max(abs(baseline + contribution_x + contribution_place - greatest(probability_low,"
                    + " probability_mid, probability_high)))"))
        .isLessThan(1e-10);
    assertThat(Cli.report(folder.resolve("model")).plots().roc()).hasSize(3);
    assertRefused(folder.resolve("model"), "--interval 0.9", "numeric label");
  }

  @Test
  void aSmallFileIsExplainedInSeveralTasksAndKeepsItsRows() throws IOException {
    train("--label kind --privileged w --learner logistic --folds 2");
    List<Row> plain = predict("").collectAsList();
    Dataset<Row> explained = predict("--explain");
    assertThat(explained.drop("baseline", "contribution_x", "contribution_place").collectAsList())
        .isEqualTo(plain);

    Path typed = folder.resolve("typed.parquet");
    Path out = folder.resolve("scored.parquet");
    explained.select("x", "place").write().parquet(typed.toString());
    Cli.ok("predict --explain --model", folder.resolve("model"), "--data", typed, "--out", out);
    String[] parts = SharedSpark.get().read().parquet(out.toString()).inputFiles();
    assertThat(parts).hasSizeGreaterThan(1);
    assertThat(
            Arrays.stream(parts)
                .sorted()
                .map(part -> SharedSpark.get().read().parquet(part).select("x", "contribution_x"))
                .flatMap(part -> part.collectAsList().stream()))
        .isEqualTo(explained.select("x", "contribution_x").collectAsList());
  }

  @Test
  void whatAModelCannotGiveIsRefusedWithWhatToDo() throws IOException {
    train("--label y --privileged w --folds 0 --lambda 1 --alpha-f 1 --alpha-g 1");
    assertRefused(folder.resolve("model"), "--interval 0.9", "at least two folds");
    assertRefused(folder.resolve("model"), "--interval 90", "--interval must lie between 0 and 1");
    assertRefused(
        Path.of("src/test/resources/models/v1/forest"), "--interval 0.9", "Train it again");
    assertRefused(Path.of("src/test/resources/models/v1/forest"), "--explain", "Train it again");
  }
}
