package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command {@code evaluate}, against sums over the rows that {@code predict} writes. */
class EvaluationJobTest {
  private static final List<String> HEADER =
      List.of("x", "region", "w", "y", "late", "day", "weight", "patient", "old", "oldClass");
  private static final int X = 0;
  private static final int REGION = 1;
  private static final int W = 2;
  private static final int Y = 3;
  private static final int LATE = 4;
  private static final int DAY = 5;
  private static final int WEIGHT = 6;
  private static final int OLD = 8;
  private static final int OLD_CLASS = 9;
  private static final int ROWS = 600;

  @TempDir static Path folder;
  private static List<String[]> later;
  private static int cachedBefore;

  /** Three months of rows. The region "isle" has only four. */
  private static List<String[]> rows(long seed) {
    Random random = new Random(seed);
    List<String[]> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double x = random.nextGaussian();
      double w = random.nextGaussian();
      double y = 2 * x + w + 0.3 * random.nextGaussian();
      double old = 2 * x + random.nextGaussian();
      Object[] cells = {
        x,
        i % 150 == 0 ? "isle" : i % 2 == 0 ? "north" : "<south>",
        w,
        y,
        y > 0 ? "yes" : "no",
        "2025-0" + (1 + i / 200) + "-15",
        i % 3,
        i / 4,
        old,
        old > 0 ? "yes" : "no"
      };
      rows.add(Arrays.stream(cells).map(String::valueOf).toArray(String[]::new));
    }
    return rows;
  }

  private static Path write(String name, List<String[]> rows, UnaryOperator<String[]> change)
      throws IOException {
    List<String> lines = new ArrayList<>(List.of(String.join(",", HEADER)));
    rows.forEach(row -> lines.add(String.join(",", change.apply(row.clone()))));
    return Files.write(folder.resolve(name), lines);
  }

  private static UnaryOperator<String[]> with(int column, String cell) {
    return row -> {
      row[column] = cell;
      return row;
    };
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }

  @BeforeAll
  static void train() throws IOException {
    Path table = write("train.csv", rows(1), row -> row);
    String common =
        "train --quiet --features x,region --privileged w --folds 3 --lambda 1 --alpha-f 1"
            + " --alpha-g 1 --keep-labels 200 --data";
    Cli.ok(common, table, "--label y --keep-teacher --out", at("number"));
    Cli.ok(common, table, "--label late --out", at("classes"));
    Cli.ok(common, table, "--label late --learner linear --positive no --out", at("reversed"));
    later = rows(2);
    write("later.csv", later, row -> row);
    cachedBefore = SharedSpark.get().sparkContext().getPersistentRDDs().size();
  }

  @AfterEach
  void nothingStaysCached() {
    assertThat(SharedSpark.get().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cachedBefore);
  }

  private static Cli run(String model, String table, Object... options) {
    List<Object> args =
        new ArrayList<>(List.of("evaluate --quiet --model", at(model), "--data", at(table)));
    args.addAll(List.of(options));
    return Cli.run(args.toArray());
  }

  private static JsonObject evaluate(String model, String table, Object... options)
      throws IOException {
    List<Object> args = new ArrayList<>(List.of("--overwrite --out", at("checked")));
    args.addAll(List.of(options));
    Cli result = run(model, table, args.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return written();
  }

  private static JsonObject written() throws IOException {
    return JsonParser.parseString(Files.readString(at("checked/evaluation.json")))
        .getAsJsonObject();
  }

  /** The element at a path such as {@code segments.0.alarm}. */
  private static JsonElement get(JsonElement json, String path) {
    for (String step : path.split("\\.", -1)) {
      json =
          json.isJsonArray()
              ? json.getAsJsonArray().get(Integer.parseInt(step))
              : json.getAsJsonObject().get(step);
    }
    return json;
  }

  private static List<String> drifted(JsonElement figures) {
    return get(figures, "drift").getAsJsonArray().asList().stream()
        .filter(column -> get(column, "alarm").getAsBoolean())
        .map(column -> get(column, "column").getAsString())
        .toList();
  }

  private static void assertFigure(JsonElement json, String path, double expected) {
    assertThat(get(json, path).getAsDouble()).as(path).isCloseTo(expected, within(1e-6));
  }

  private static double[] predictions(String model, String options) {
    Cli.ok(
        "predict --quiet --overwrite " + options + " --model",
        at(model),
        "--data",
        at("later.csv"),
        "--out",
        at("scored.csv"));
    return Cli.lastColumn(at("scored.csv"));
  }

  private static double cell(int row, int column) {
    return Double.parseDouble(later.get(row)[column]);
  }

  private static double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static double ratio(IntToDoubleFunction part, IntToDoubleFunction whole) {
    return StatUtils.sum(each(part)) / StatUtils.sum(each(whole));
  }

  private static double margin(double[] values) {
    return new TDistribution(values.length - 1).inverseCumulativeProbability(0.975)
        * Math.sqrt(StatUtils.variance(values) / values.length);
  }

  @Test
  void aColumnOfPredictionsIsComparedByAPairedTTest() throws IOException {
    double[] predicted = predictions("number", "");
    IntToDoubleFunction ours = i -> Math.pow(cell(i, Y) - predicted[i], 2);
    double[] gains = each(i -> Math.pow(cell(i, Y) - cell(i, OLD), 2) - ours.applyAsDouble(i));
    JsonObject json = evaluate("number", "later.csv", "--against-column old");
    assertThat(json.keySet())
        .contains("rows", "quality", "against", "drift", "expected", "alarm", "segments");
    assertThat(json.getAsJsonObject("quality").keySet())
        .isEqualTo(Cli.report(at("number")).quality().keySet());
    assertFigure(json, "quality.rmse.estimate", Math.sqrt(StatUtils.mean(each(ours))));
    assertFigure(json, "against.difference.estimate", StatUtils.mean(gains));
    assertFigure(json, "against.difference.low", StatUtils.mean(gains) - margin(gains));
    assertThat(get(json, "against.verdict").getAsString()).isEqualTo("better");
    assertThat(get(json, "alarm").getAsBoolean()).isFalse();

    double[] byPatient =
        IntStream.range(0, ROWS / 4).mapToDouble(k -> StatUtils.mean(gains, 4 * k, 4)).toArray();
    JsonObject grouped = evaluate("number", "later.csv", "--against-column old --group patient");
    assertFigure(grouped, "against.difference.low", StatUtils.mean(gains) - margin(byPatient));

    JsonObject fewGroups =
        evaluate("number", "later.csv", "--against-column old --group day --by day");
    assertThat(get(fewGroups, "against.verdict").getAsString()).isEqualTo("unclear");
    assertThat(get(fewGroups, "segments.0.note").getAsString()).contains("labeled groups");

    JsonObject weighted = evaluate("number", "later.csv", "--weight weight");
    assertFigure(weighted, "rows.labeled", 400);
    assertFigure(
        weighted,
        "quality.rmse.estimate",
        Math.sqrt(ratio(i -> cell(i, WEIGHT) * ours.applyAsDouble(i), i -> cell(i, WEIGHT))));
  }

  @Test
  void theFirstLinesKeepOneNameAndOneFigure() {
    List<String> lines = run("classes", "later.csv", "--by region").out().lines().toList();
    assertThat(String.join("\n", lines.subList(0, lines.indexOf(""))))
        .matches(
            """
            Labeled rows  600
            Brier score   0\\.\\d+
            Log loss      0\\.\\d+
            AUROC         0\\.\\d+
            Accuracy      0\\.\\d+
            Precision     0\\.\\d+
            Recall        0\\.\\d+\
            """);
    assertThat(lines).filteredOn(line -> line.contains("Accuracy")).hasSize(1);
    assertThat(lines).anyMatch(line -> line.matches(" +isle .*too few labels.*"));
  }

  @Test
  void segmentsHaveTheirRatesAtTheGivenThreshold() throws IOException {
    double[] probabilities = predictions("classes", "--threshold 0.3");
    assertThat(Files.readAllLines(at("scored.csv")).stream().skip(1).map(line -> line.split(",")))
        .allMatch(row -> row[10].equals("yes") == Double.parseDouble(row[11]) > 0.3);
    assertThat(Arrays.stream(probabilities).anyMatch(p -> p > 0.3 && p < 0.5)).isTrue();

    JsonObject json = evaluate("classes", "later.csv", "--by region --threshold 0.3");
    JsonElement north = get(json, "segments.2");
    assertThat(get(north, "value").getAsString()).isEqualTo("north");
    IntToDoubleFunction inside = i -> later.get(i)[REGION].equals("north") ? 1 : 0;
    IntToDoubleFunction negative =
        i -> later.get(i)[LATE].equals("no") ? inside.applyAsDouble(i) : 0;
    assertFigure(north, "quality.meanLabel.estimate", 1 - ratio(negative, inside));
    assertFigure(
        north,
        "quality.falsePositiveRate.estimate",
        ratio(i -> probabilities[i] > 0.3 ? negative.applyAsDouble(i) : 0, negative));
    assertThat(get(north, "alarm").getAsBoolean()).as("differs by its definition").isFalse();
    assertThat(get(json, "segments.1.note").getAsString()).contains("Too few labels");
    assertThat(Files.readString(at("checked/evaluation.html")))
        .contains("&lt;south&gt;", "That is no guarantee")
        .doesNotContain("<south>");
  }

  @Test
  void anotherModelIsComparedClassByClass() throws IOException {
    double[] ofNo = predictions("reversed", "");
    double[] ofYes = predictions("classes", "");
    IntToDoubleFunction yes = i -> later.get(i)[LATE].equals("yes") ? 1 : 0;
    double gain =
        StatUtils.mean(
            each(
                i ->
                    Math.pow(1 - ofNo[i] - yes.applyAsDouble(i), 2)
                        - Math.pow(ofYes[i] - yes.applyAsDouble(i), 2)));
    JsonObject json = evaluate("classes", "later.csv", "--against", at("reversed"));
    assertFigure(json, "against.difference.estimate", gain);
    JsonObject swapped = evaluate("reversed", "later.csv", "--against", at("classes"));
    assertFigure(swapped, "against.difference.estimate", -gain);

    JsonObject named = evaluate("classes", "later.csv", "--against-column oldClass");
    assertFigure(
        named,
        "against.quality.accuracy.estimate",
        ratio(i -> later.get(i)[OLD_CLASS].equals(later.get(i)[LATE]) ? 1 : 0, i -> 1));
    assertThat(get(named, "against.quality.auc")).isNull();
  }

  @Test
  void withoutLabelsEachMonthIsWatched() throws IOException {
    write(
        "moved.csv",
        later,
        row -> {
          row[Y] = "";
          int moved = row[DAY].contains("-02-") ? X : row[DAY].contains("-03-") ? W : WEIGHT;
          row[moved] = String.valueOf(Double.parseDouble(row[moved]) + 2);
          return row;
        });
    run("number", "moved.csv").assertRefused("To check for drift without labels, add --out.");
    Cli failed =
        run("number", "moved.csv", "--by day --fail-on-alarm --overwrite --out", at("checked"));
    assertThat(failed.status()).as(failed.err()).isEqualTo(3);
    JsonObject json = written();
    assertThat(json.getAsJsonObject("quality").keySet()).isEmpty();
    assertThat(get(json, "segments.0.alarm").getAsBoolean()).isFalse();
    assertThat(drifted(get(json, "segments.1"))).containsExactly("x", "prediction");
    assertThat(get(json, "segments.1.expected.alarm").getAsBoolean()).isFalse();
    assertThat(drifted(get(json, "segments.2"))).isEmpty();
    assertThat(get(json, "segments.2.expected.alarm").getAsBoolean()).isTrue();
    assertThat(get(json, "segments.2.expected.bias.estimate").getAsDouble()).isBetween(1.7, 2.3);
    assertThat(Files.readString(at("checked/evaluation.html")))
        .contains("Expected error ratio by month", ">2025-02</text>");

    Files.write(at("narrow.csv"), List.of("x,region", "0.5,north", "-0.5,north"));
    run("number", "narrow.csv").assertRefused("names the column 'y'");
    Cli calm = run("number", "narrow.csv", "--fail-on-alarm");
    assertThat(calm.status()).as(calm.err()).isZero();
    assertThat(calm.out()).contains("lacks the privileged column 'w'", "no guarantee");
  }

  @Test
  void aModelOfAnEarlierReleaseSaysThatItHasNoDriftSummaries() {
    Path stored = Path.of("src/test/resources/models").toAbsolutePath();
    Cli result =
        Cli.ok(
            "evaluate --quiet --fail-on-alarm --model",
            stored.resolve("v1/linear-mixed-columns"),
            "--data",
            stored.resolve("mixed.csv"));
    assertThat(result.out()).contains("no drift summaries").doesNotContain("No alarm was raised");
    assertThat(result.err()).contains("--fail-on-alarm has no effect");
  }

  @Test
  void badInputIsRefusedAndLeavesNoOutput() throws IOException {
    run("number", "later.csv", "--threshold 0.3")
        .assertRefused("applies to a model of two classes");
    run("classes", "later.csv", "--threshold 30").assertRefused("from 0 to 1");
    run("number", "later.csv", "--against", at("classes")).assertRefused("of the same label");
    run("number", "later.csv", "--against-column old --against", at("number"))
        .assertRefused("but not both");
    run("number", "later.csv", "--weight wieght").assertRefused("Did you mean 'weight'?");
    run("number", "later.csv", "--overwrite --out", at("number"))
        .assertRefused("is not a folder that evaluate wrote");
    run("classes", "later.csv", "--against-column old").assertRefused("probability of 'yes'");
    write("weightless.csv", later, with(WEIGHT, "0"));
    run("number", "weightless.csv", "--weight weight").assertRefused("a weight of 0");
    write("third.csv", later, with(LATE, "maybe"));
    run("classes", "third.csv", "--out", at("refused")).assertRefused("In line 2 of");
    assertThat(at("refused")).doesNotExist();
  }
}
