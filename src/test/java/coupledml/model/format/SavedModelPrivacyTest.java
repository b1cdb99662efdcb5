package coupledml.model.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.model.Explanation;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.report.HtmlReport;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledLinearRegression;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the files of a saved model as its recipient could, and looks for the training rows. */
class SavedModelPrivacyTest {
  private static final int ROWS = 150;
  private static final int LABELS = 50;
  private static final String NUMBER = "--label y --ignore c ";
  private static final String CLASSES = "--label c --ignore y ";
  private static final String FIXED = " --lambda 1 --alpha-f 1 --alpha-g 1";
  private static final String NETWORK = "--learner neural --set hiddenLayersF=2 --set maxIter=5";

  @TempDir Path folder;

  /** The columns a, b, w and y. Every value is unique, so finding one means finding its row. */
  private final double[][] cells = new double[4][ROWS];

  /** One row has an outlier, and the categories that start with "lone" and "pair" are rare. */
  private Path table() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("a,b,w,ward,finding,y,c\n");
    for (int i = 0; i < ROWS; i++) {
      double a = random.nextGaussian();
      double b = i == 99 ? 987654.25 : random.nextGaussian();
      double w = Math.sin(2 * a) + i % 2 + 0.3 * random.nextGaussian();
      double y = w + 0.1 * random.nextGaussian();
      double[] row = {a, b, w, y};
      for (int j = 0; j < row.length; j++) {
        cells[j][i] = row[j];
      }
      String ward =
          i == 3 ? "LoneWard" : i == 4 || i == 5 ? "pairward" : i % 2 == 0 ? "east" : "west";
      String finding = i == 6 ? "LoneFinding" : i == 7 ? "CLEAR" : i % 3 == 0 ? "clear" : "dim";
      text.append(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(a, b, w, ward, finding, i < LABELS ? y + "," + (y > 0.5) : ","));
    }
    return Files.writeString(folder.resolve("table.csv"), text);
  }

  private Path train(Path table, String flags) {
    Path out = folder.resolve("out");
    Cli.ok("train --quiet --folds 2 --data", table, flags, "--out", out);
    return out;
  }

  private static List<Path> files(Path model) throws IOException {
    try (Stream<Path> files = Files.walk(model)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  private static String everyByte(Path model) throws IOException {
    StringBuilder all = new StringBuilder();
    for (Path file : files(model)) {
      all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
    }
    return all.toString();
  }

  private static JsonObject modelJson(Path model) throws IOException {
    Path file = files(model).stream().filter(one -> one.endsWith("model.json")).findAny().get();
    return JsonParser.parseString(Golden.read(file)).getAsJsonObject();
  }

  private static Stream<Double> numbers(JsonElement json) {
    if (json.isJsonObject()) {
      // The manual lists these, which are quantiles of one column, and so single cells.
      return json.getAsJsonObject().entrySet().stream()
          .filter(entry -> !Set.of("fences", "outliers", "knots").contains(entry.getKey()))
          .map(Map.Entry::getValue)
          .flatMap(SavedModelPrivacyTest::numbers);
    } else if (json.isJsonArray()) {
      return json.getAsJsonArray().asList().stream().flatMap(SavedModelPrivacyTest::numbers);
    }
    return json.isJsonPrimitive() && json.getAsJsonPrimitive().isNumber()
        ? Stream.of(json.getAsDouble())
        : Stream.empty();
  }

  private static Set<String> keys(String path, JsonElement json) {
    Set<String> keys = new TreeSet<>(Set.of(path));
    if (json.isJsonObject()) {
      json.getAsJsonObject()
          .asMap()
          .forEach((k, value) -> keys.addAll(keys(path + "." + k, value)));
    } else if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(item -> keys.addAll(keys(path + "[]", item)));
    }
    return keys;
  }

  /** The cells of the table that stand somewhere in this JSON. */
  private List<Double> cellsIn(JsonElement json) {
    return numbers(json)
        .filter(
            number ->
                Arrays.stream(cells)
                    .flatMapToDouble(Arrays::stream)
                    .anyMatch(cell -> Math.abs(cell - number) < 1e-11))
        .toList();
  }

  private void assertHoldsNoRow(Path model) throws IOException {
    assertThat(cellsIn(modelJson(model))).isEmpty();
    assertThat(everyByte(model))
        .doesNotContain("987654", "CLEAR")
        .doesNotContainIgnoringCase("lonef");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        NUMBER + "--learner auto",
        CLASSES + "--learner auto",
        NUMBER + "--learner auto --set students=additive",
        NUMBER + "--learner linear" + FIXED,
        CLASSES + "--learner logistic" + FIXED,
        NUMBER + "--learner forest --lambda 1 --set numTrees=4 --set maxIter=2",
        NUMBER + "--learner dictionary --lambda 1 --set dictionary=projection --set numAtoms=4",
        NUMBER + NETWORK + FIXED,
        CLASSES + NETWORK + FIXED,
        CLASSES + "--learner svm-plus --set c=1 --set gamma=1"
      })
  void noLearnerSavesARow(String flags) throws IOException {
    Path out = train(table(), "--privileged w,finding " + flags);
    Path model = out.resolve("model");
    assertHoldsNoRow(model);

    String reportText = Golden.read(out.resolve("report.json"));
    JsonElement report = JsonParser.parseString(reportText);
    assertThat(reportText).contains("987654", "CLEAR");
    assertThat(keys("", modelJson(model).get("summary"))).isEqualTo(keys("", report));

    Scorer scorer = Scorer.load(out);
    Summary summary = scorer.summary();
    assertThat(summary.warnings()).hasSameSizeAs(Cli.report(out).warnings());
    assertThat(summary.predictions()).allMatch(group -> group.rows() >= 5);
    assertThat(summary.predictions().stream().mapToInt(Summary.Observation::rows).sum())
        .isEqualTo(LABELS);
    summary.plots().roc().forEach(roc -> assertThat(roc.truePositiveRates()).hasSizeLessThan(12));
    assertThat(HtmlReport.of(summary))
        .doesNotContain("The prediction intervals contain", "is a perfect prediction");
    double before = 1;
    for (Summary.Threshold threshold : summary.thresholds()) {
      assertThat(Math.round((before - threshold.flagged()) * LABELS)).isNotIn(1L, 2L, 3L, 4L);
      before = threshold.flagged();
    }

    Map<String, Object> row = Map.of("a", 0.3, "b", -1.0, "ward", "pairward");
    Explanation why = scorer.explain(row);
    assertThat(why.baseline() + why.contributions().values().stream().mapToDouble(v -> v).sum())
        .isCloseTo(scorer.score(row).value(), within(1e-9));
    if (flags.contains("auto")) {
      assertThat(everyByte(model) + new String(scorer.toOnnx(), StandardCharsets.ISO_8859_1))
          .doesNotContainIgnoringCase("loneward", "pairward");
      assertThat(scorer.warnings(row))
          .singleElement()
          .asString()
          .contains("never saw, or saw in fewer than three rows");
    }
  }

  @Test
  void aPipelineWithExpandSavesNoRowAndNoRareCategory() throws IOException {
    ColumnEncoder encoder = new ColumnEncoder().setInputCols(new String[] {"a", "b", "ward"});
    encoder.set(encoder.expand(), true);
    CoupledLinearRegression linear = new CoupledLinearRegression();
    linear.setLabelCol("y").setPrivilegedCols("w", "finding").setNumFolds(2).setLambdas(1);
    Path saved = folder.resolve("pipeline");
    new Pipeline()
        .setStages(new PipelineStage[] {encoder, linear})
        .fit(
            SharedSpark.get()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(table().toString()))
        .save(saved.toString());
    assertHoldsNoRow(saved);
    assertThat(everyByte(saved)).doesNotContainIgnoringCase("loneward", "pairward");
  }

  /** The mean of several rows has a much smaller square than the rows have on average. */
  @Test
  void theBaselineOfACurvedModelStaysNearItsMeanPrediction() throws IOException {
    Random random = new Random(3);
    List<String> names = IntStream.range(0, 10).mapToObj(j -> "x" + j).toList();
    List<Map<String, Double>> rows = new ArrayList<>();
    StringBuilder text = new StringBuilder(String.join(",", names) + ",w,y\n");
    for (int i = 0; i < 400; i++) {
      Map<String, Double> row = new HashMap<>();
      for (String name : names) {
        row.put(name, random.nextGaussian());
        text.append(row.get(name)).append(',');
      }
      double y = Math.pow(row.get("x0"), 2) + Math.pow(row.get("x1"), 2);
      text.append(random.nextGaussian()).append(',').append(y).append('\n');
      rows.add(row);
    }
    Scorer scorer =
        Scorer.load(
            train(
                Files.writeString(folder.resolve("curved.csv"), text),
                "--label y --privileged w --learner forest --method labeled-only --set"
                    + " numTrees=10"));
    DescriptiveStatistics predictions = new DescriptiveStatistics();
    rows.forEach(row -> predictions.addValue(scorer.score(row).value()));
    assertThat(scorer.explain(rows.get(0)).baseline())
        .isCloseTo(predictions.getMean(), within(0.1 * predictions.getStandardDeviation()));
  }

  @Test
  void aLoadedModelIsSavedWithItsWholeSummary() throws IOException {
    SharedSpark.get();
    Path released = Path.of("src/test/resources/models/v3/forest/model");
    PipelineModel.load(released.toString()).save(folder.resolve("again").toString());
    assertThat(Scorer.load(folder.resolve("again")).summary().toJson())
        .isEqualTo(Scorer.load(released).summary().toJson());
  }

  @Test
  void theReportCountsTheRowsThatRadialAtomsStore() throws IOException {
    Path out =
        train(table(), NUMBER + "--privileged w --learner dictionary --lambda 1 --set numAtoms=6");
    JsonObject predictor = modelJson(out.resolve("model")).getAsJsonObject("predictor");
    double mean =
        predictor.getAsJsonObject("scaling").getAsJsonArray("center").get(0).getAsDouble();
    double scale =
        predictor.getAsJsonObject("scaling").getAsJsonArray("scale").get(0).getAsDouble();
    Set<Integer> found = new TreeSet<>();
    for (JsonElement atom : predictor.getAsJsonArray("atoms")) {
      double a = mean + scale * Golden.numbers(atom.getAsJsonObject().get("fields"), "centre")[0];
      for (int i = 0; i < ROWS; i++) {
        if (Math.abs(cells[0][i] - a) < 1e-9) {
          found.add(i);
        }
      }
    }
    assertThat(found).isNotEmpty();
    assertThat(Cli.report(out).details()).containsEntry("storedRows", (double) found.size());
    assertThat(Golden.read(out.resolve("report.html")))
        .contains("stores " + found.size() + " training row");
  }

  /** Later labels are noisier, so that the backtest warns and names the day that they start. */
  @Test
  void warningsAndReadingsQuoteNoCellAndNoDay() throws IOException {
    Random random = new Random(2);
    List<String> lines = new ArrayList<>(List.of("x,day,weight,height,code,w,y"));
    for (int i = 0; i < 200; i++) {
      double x = random.nextGaussian();
      lines.add(
          "%s,%s,%s,%s,%s,%s,%s"
              .formatted(
                  x,
                  LocalDate.of(2020, 1, 1).plusDays(3L * i),
                  i == 9 ? "secret" : (50 + i % 40) + " kg",
                  i == 9 ? "secret" : (100 + i) + " cm",
                  "secret" + i / 2,
                  random.nextGaussian(),
                  (i < 165 ? x : -3 * x) + 0.1 * random.nextGaussian()));
    }
    Path out =
        train(
            Files.write(folder.resolve("dated.csv"), lines),
            "--label y --privileged w --learner auto --set students=linear --set teachers=linear");
    Summary report = Cli.report(out);
    String day = (String) ((Map<?, ?>) report.details().get("latestLabels")).get("from");
    assertThat(String.join("\n", report.warnings()))
        .contains(
            day,
            "'weight' was not read as numbers with a unit, because it has 'secret' in line 11",
            "'height' was left out, because it has 'secret' in line 11",
            "'code' was left out, because each of its categories occurs in fewer than three rows");
    assertThat(everyByte(out.resolve("model")))
        .doesNotContain(day, "secret", "line 11")
        .contains("a day in " + day.substring(0, 7));
  }
}
