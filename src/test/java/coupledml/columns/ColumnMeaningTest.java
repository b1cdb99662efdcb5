package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.types.MetadataBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a table's columns and labels are taken to mean, in training and at prediction. */
class ColumnMeaningTest {
  private static final String QUICK =
      "--label y --privileged w --method labeled-only --alpha-f 0.01 --folds 0";
  private static final int ROWS = 60;
  private static final double[] X = new Random(1).doubles(ROWS).toArray();

  @TempDir Path folder;
  private int files;

  /** The columns x and w, then the given ones. */
  private Path table(String header, IntFunction<Object> cells) throws IOException {
    return Files.write(
        folder.resolve("table" + files++ + ".csv"),
        Stream.concat(
                Stream.of("x,w," + header),
                IntStream.range(0, ROWS)
                    .mapToObj(i -> X[i] + "," + (i % 7 - 1) + "," + cells.apply(i)))
            .toList());
  }

  private Path model() {
    return folder.resolve("model");
  }

  private Cli train(Path data, String options) {
    return Cli.run("train --data", data, QUICK, options, "--overwrite --out", model());
  }

  private Summary trained(Path data, String options) {
    Cli result = train(data, options);
    assertThat(result.status()).as(result.err()).isZero();
    return Cli.report(model());
  }

  private Path scored() {
    return folder.resolve("scored.csv");
  }

  private Cli predict(Path data) {
    return Cli.run(
        "predict --quiet --model", model(), "--data", data, "--overwrite --out", scored());
  }

  private Cli evaluate(Path data) {
    return Cli.ok("evaluate --quiet --model", model(), "--data", data);
  }

  @Test
  void oneErrorListsEveryWordAmongNumbersAsAnOptionThatCanBePasted() throws IOException {
    List<String> words = List.of("UNKNOWN", "unknown", "#DIV/0!", "-9");
    Path data =
        table(
            "dose,seen,mostly,ward,code,y",
            i ->
                String.join(
                    ",",
                    i < words.size() ? words.get(i) : "" + X[i],
                    i == 9 ? "never" : LocalDate.of(2024, 1, 1).plusDays(i).toString(),
                    i < 40 ? "refused" : "" + i,
                    i % 2 == 0 ? "east" : "west",
                    i == 3 ? "other" : "" + i % 4,
                    i == 5 ? "--" : "" + X[i]));
    String option = "--missing '-9,#DIV/0!,--,never,refused,UNKNOWN'";
    train(data, "--categorical code --missing -9")
        .assertRefused(
            "Give " + option + " to read every such word in 'y', 'dose', 'seen', 'mostly' as");
    trained(data, "--categorical code " + option.replace("'", ""));

    String rest = ",2024-01-01,%s,east,1";
    Path later =
        table(
            "dose,seen,mostly,ward,code",
            i -> i == 1 ? "tbd" + rest.formatted("lost") : 1 + rest.formatted(1));
    predict(later).assertRefused("lost,tbd' to read every such word in 'dose', 'mostly' as");

    Path hyphens = table("y", i -> i == 5 ? "--" : X[i]);
    train(hyphens, "").assertRefused("Give --missing --, to");
    trained(hyphens, "--missing --,");
  }

  @Test
  void aColumnNamedAsNumericOutranksAWildcardOfCategories() throws IOException {
    Path data = table("c1,c2,y", i -> i % 3 + "," + i % 4 + "," + X[i]);
    assertThat(trained(data, "--categorical c* --numeric c2").job().columns())
        .filteredOn(column -> column.name().startsWith("c"))
        .extracting(Summary.ColumnReading::readAs)
        .containsExactly("3 categories", "number");
    train(data, "--categorical c2 --numeric c2").assertRefused("both --numeric and --categorical");
  }

  @Test
  void aPlaceholderLabelIsNamedAndCanBeDeclared() throws IOException {
    Path numbers = table("y", i -> i < 20 ? i % 2 : i % 2 == 0 ? "-1" : "-1.0");
    assertThat(trained(numbers, "").warnings()).anyMatch(w -> w.contains("--unlabeled-value -1"));
    Path job = Files.writeString(folder.resolve("job.conf"), "unlabeled-value = -1");
    Summary declared = trained(numbers, "--job " + job);
    assertThat(declared.rows()).as("w keeps its own -1").isEqualTo(new Summary.Rows(20, 40, 0));
    assertThat(declared.job().classes()).containsExactly("0", "1");
    assertThat(declared.warnings()).noneMatch(w -> w.contains("--unlabeled-value"));

    Path words = table("y", i -> i >= 20 ? "-1" : i % 2 == 0 ? "stay" : "leave");
    train(words, "").assertRefused("--unlabeled-value -1");
    assertThat(trained(words, "--unlabeled-value -1").job().classes())
        .containsExactly("leave", "stay");
    assertThat(evaluate(words).out()).containsPattern("Labeled rows +20\n");
  }

  @Test
  void onlyAPlaceholderThatFillsMostOfTheLabelGetsTheHint() throws IOException {
    assertThat(trained(table("y", i -> i < 20 ? 10 * X[i] - 5 : -1), "").warnings())
        .anyMatch(w -> w.contains("--unlabeled-value -1"));
    assertThat(trained(table("y", i -> i < 20 ? "c" + i % 2 : "Unknown"), "").warnings())
        .anyMatch(w -> w.contains("--unlabeled-value Unknown"));
    assertThat(trained(table("y", i -> i < 20 ? X[i] : 0), "").warnings())
        .noneMatch(w -> w.contains("--unlabeled-value"));
  }

  @Test
  void evaluateGivesPrecisionAndRecallAtTheModelsThreshold() throws IOException {
    trained(table("y", i -> X[i] > 0.7 || i % 5 == 0 ? 1 : 0), "--set threshold=0.3");
    // Of the four rows that are flagged three are positive, and those are half of the positive
    // rows.
    Path fresh =
        Files.writeString(
            folder.resolve("fresh.csv"), "x,y\n1,1\n1,1\n1,1\n1,0\n0,1\n0,1\n0,1\n0,0\n");
    assertThat(evaluate(fresh).out()).containsPattern("Precision +0.750*\nRecall +0.50*\n");
    Files.writeString(fresh, "x,y\n0,1\n0,0\n");
    assertThat(evaluate(fresh).out())
        .containsPattern("Precision +undefined, as no row.*\nRecall +0\n");
  }

  @Test
  void theTaskOverridesTheLabelsType() throws IOException {
    Path oneTwo = table("y", i -> 1 + i % 2);
    Summary unasked = trained(oneTwo, "");
    assertThat(unasked.metric()).isEqualTo("mse");
    assertThat(unasked.warnings()).anyMatch(w -> w.contains("--task classification"));
    assertThat(trained(oneTwo, "--task regression").warnings())
        .noneMatch(w -> w.contains("--task"));
    assertThat(trained(oneTwo, "--task classification").job().classes()).containsExactly("2", "1");
    assertThat(trained(table("y", i -> i % 2), "--task regression").job().classes()).isEmpty();
    train(oneTwo, "--task regression --learner logistic").assertRefused("--learner logistic");
    train(oneTwo, "--task regression --positive 2").assertRefused("--positive");
    train(oneTwo, "--task ranking").assertRefused("regression, classification");
    train(table("y", i -> "c" + i % 2), "--task regression").assertRefused("'c0' in line 2");
  }

  @Test
  void aStoredIndexIsLeftOutUnlessNamed() throws IOException {
    Path data = table("__index_level_0__,y", i -> 3 * i + "," + X[i]);
    Summary summary = trained(data, "");
    assertThat(summary.features()).containsExactly("x");
    assertThat(summary.warnings()).anyMatch(w -> w.contains("'__index_level_0__' was left out"));
    assertThat(trained(data, "--features x,__index_level_0__").features()).hasSize(2);

    Path marked = folder.resolve("marked.parquet");
    SharedSpark.get()
        .read()
        .option("header", true)
        .csv(table("serial,y", i -> 3 * i + "," + X[i]).toString())
        .withMetadata("serial", new MetadataBuilder().putBoolean("coupledml.index", true).build())
        .write()
        .parquet(marked.toString());
    assertThat(trained(marked, "--features *").features()).containsExactly("x");
  }

  @Test
  void anIdentifierThatRepeatsAmongTheLabelsAsksForAGroup() throws IOException {
    Path visits = table("subject_id,y", i -> "S" + i / 4 + "," + X[i]);
    for (String options : List.of("", "--ignore subject_id")) {
      assertThat(trained(visits, options).warnings())
          .anyMatch(w -> w.contains("--group subject_id"));
    }
    assertThat(trained(visits, "--group subject_id").warnings())
        .noneMatch(w -> w.contains("--group"));
    Path labeledOnce = table("subject_id,y", i -> i / 4 + "," + (i % 4 == 0 ? X[i] : ""));
    assertThat(trained(labeledOnce, "").warnings()).noneMatch(w -> w.contains("--group"));
  }

  @Test
  void whenNothingIsLeftTheMessageGivesAWayThatWorks() throws IOException {
    Path notes = table("note,y", i -> "seen on day " + i + "," + X[i]);
    Cli refused = train(notes, "--ignore x");
    refused.assertRefused("'note' was left out, because it looks like an identifier or free text");
    refused.assertRefused("--categorical note");
    assertThat(trained(notes, "--ignore x --categorical note").features()).containsExactly("note");
  }

  @Test
  void otherSpellingsOfYesAndOfDatesGiveTheSamePredictions() throws IOException {
    String header = "member,flag,seen,y";
    LocalDate start = LocalDate.of(2024, 1, 31);
    Path training =
        table(
            header,
            i ->
                String.join(
                    ",",
                    i % 2 == 0 ? "yes" : "no",
                    i % 3 == 0 ? "1" : "0",
                    start.plusDays(i).toString(),
                    i % 2 == 0 || i % 3 == 0 || i > 50 ? "yes" : "no"));
    Path respelled =
        table(
            header,
            i ->
                String.join(
                    ",",
                    i % 2 == 0 ? "True" : "0",
                    i % 3 == 0 ? "Y" : "no",
                    "" + (45_322 + i),
                    i % 2 == 0 || i % 3 == 0 || i > 50 ? "1" : "0"));
    trained(training, "--learner linear");
    assertThat(predict(training).err()).isEmpty();
    double[] expected = Cli.lastColumn(scored());
    assertThat(predict(respelled).err()).isEmpty();
    assertThat(Cli.lastColumn(scored())).containsExactly(expected);
    assertThat(evaluate(respelled)).isEqualTo(evaluate(training));
    assertThat(
            Scorer.load(model())
                .score(Map.of("x", X[3], "member", false, "flag", "yes", "seen", 45_325))
                .value())
        .isEqualTo(expected[3]);
    PipelineModel pipeline = PipelineModel.load(model().resolve("model").toString());
    DataFrameReader reader = SharedSpark.get().read().option("header", true);
    assertThat(
            pipeline
                .transform(reader.csv(respelled.toString()))
                .select("prediction")
                .collectAsList())
        .isEqualTo(
            pipeline
                .transform(reader.csv(training.toString()))
                .select("prediction")
                .collectAsList());

    predict(table(header, i -> "yes," + (i == 5 ? "maybe" : "Y") + ",45322,"))
        .assertRefused("'maybe' in line 7");
    predict(table(header, i -> "yes,1,2024,")).assertRefused("'seen' should hold dates");
  }

  @Test
  void unseenCategoriesAndFarValuesAreReported() throws IOException {
    trained(table("ward,dose,y", i -> "w" + i % 3 + "," + (i == 9 ? 99_999 : i) + "," + X[i]), "");
    Path fresh =
        table(
            "ward,dose,y",
            i ->
                (i % 4 == 1 ? "moon" : "w" + i % 3)
                    + ","
                    + (i == 30 ? 99_999 : i + 9)
                    + ","
                    + X[i]);
    for (Cli result : List.of(predict(fresh), evaluate(fresh))) {
      assertThat(result.err().lines())
          .hasSize(2)
          .anyMatch(w -> w.matches(".*'ward'.* 15 of 60 rows \\(25%\\).*'moon' in line 3 .*"))
          .anyMatch(w -> w.matches(".*'dose'.*0 to 59.* 1 of 60 rows.*'99999' in line 32 .*"));
    }
    Scorer scorer = Scorer.load(model());
    assertThat(scorer.warnings(Map.of("x", 0.5, "ward", "w1", "dose", 70))).isEmpty();
    assertThat(scorer.warnings(Map.of("x", 0.5, "ward", "moon", "dose", -9999)))
        .satisfiesExactly(
            w -> assertThat(w).contains("'dose'", "'-9999'"),
            w -> assertThat(w).contains("'ward'", "'moon'"));
  }
}
