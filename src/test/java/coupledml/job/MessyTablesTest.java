package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables as people save them, through train and predict. */
class MessyTablesTest {
  private static final String HEADER = "code,dose (mg.),seen,ward,<script>,scan,sick";
  private static final String ROLES = "--label sick --privileged scan --learner linear";

  @TempDir Path folder;
  private int runs;

  private static List<String[]> clinic() {
    Random random = new Random(1);
    return IntStream.range(0, 120)
        .mapToObj(
            i -> {
              double dose = random.nextInt(300_000) / 100.0;
              double scan = random.nextInt(1000) / 10.0;
              return new String[] {
                String.format(Locale.ROOT, "P%03d", i),
                i % 9 == 4 ? "" : "" + dose,
                LocalDate.of(2023, 1, 1).plusDays(random.nextInt(400)).toString(),
                List.of("east", "=1+1", "west").get(random.nextInt(3)),
                "" + random.nextInt(5),
                i % 5 == 2 ? "" : "" + scan,
                i >= 60 ? "" : dose / 30 + scan > 100 ? "yes" : "no"
              };
            })
        .toList();
  }

  private Path write(String separator, Consumer<String[]> edit) throws IOException {
    List<String[]> rows = clinic();
    rows.forEach(edit);
    return Files.write(
        folder.resolve("table" + runs++ + ".csv"),
        Stream.concat(
                Stream.of(HEADER.replace(",", separator)),
                rows.stream().map(row -> String.join(separator, row)))
            .toList());
  }

  private Path train(Path data, String options) {
    Path out = folder.resolve("model" + runs++);
    Cli.ok("train --data", data, ROLES, options, "--out", out);
    return out;
  }

  private Path predict(Path model, Path data) {
    Path out = folder.resolve("scored" + runs++ + ".csv");
    Cli.ok("predict --model", model, "--data", data, "--out", out);
    return out;
  }

  private static void european(String[] row) {
    row[1] =
        row[1].isEmpty()
            ? "-200,0"
            : String.format(Locale.GERMANY, "%,.2f", Double.parseDouble(row[1]));
    row[2] =
        LocalDate.parse(row[2])
            .format(java.time.format.DateTimeFormatter.ofPattern("dd.MM.yyyy", Locale.ROOT));
    row[5] = row[5].isEmpty() ? "N/A" : row[5].replace('.', ',');
    row[6] =
        row[6].isEmpty()
            ? "?"
            : row[0].endsWith("3") ? row[6].toUpperCase(Locale.ROOT) + " " : row[6];
  }

  @Test
  void aMessyTableGivesTheModelOfItsCleanTwin() throws IOException {
    Path clean = write(",", row -> {});
    Path messy = write(";", MessyTablesTest::european);
    Path model = train(messy, "--missing -200");
    double[] expected = Cli.lastColumn(predict(train(clean, ""), clean));
    assertThat(Cli.lastColumn(predict(model, clean))).containsExactly(expected, within(1e-9));
    assertThat(Cli.lastColumn(predict(model, messy))).containsExactly(expected, within(1e-9));
    Summary summary = Cli.report(model);
    assertThat(summary.job().classes()).containsExactly("no", "yes");
    assertThat(summary.rows()).isEqualTo(new Summary.Rows(60, 60, 24));
    assertThat(summary.features()).containsExactly("dose (mg.)", "seen", "ward", "<script>");
    assertThat(summary.warnings())
        .anyMatch(warning -> warning.contains("'code'") && warning.contains("identifier"));
  }

  @Test
  void predictPassesColumnsThroughAndFillsGaps() throws IOException {
    Path model = train(write(",", row -> {}), "");
    double mean =
        clinic().stream()
            .filter(row -> !row[1].isEmpty())
            .mapToDouble(row -> Double.parseDouble(row[1]))
            .average()
            .orElseThrow();
    Path data =
        Files.writeString(
            folder.resolve("new.tsv"),
            "ward\tzip\tseen\t<script>\tdose (mg.)\n"
                + "moon\t007\t3 May 2023\t1\tNA\n"
                + "mars\t1,0 \t2023-05-03\t1\t"
                + mean
                + "\n");
    Path scored = predict(model, data);
    List<String> lines = Files.readAllLines(scored);
    assertThat(lines.get(0)).isEqualTo("ward,zip,seen,<script>,dose (mg.),prediction,probability");
    assertThat(lines.get(1)).startsWith("moon,007,3 May 2023,1,NA,");
    assertThat(lines.get(2)).startsWith("mars,\"1,0 \",");
    assertThat(Cli.lastColumn(scored)[0]).isCloseTo(Cli.lastColumn(scored)[1], within(1e-12));
    Cli.run("predict --model", model, "--data", scored, "--out", folder.resolve("again.csv"))
        .assertRefused("--prefix");
    Cli.run("predict --model", model, "--data", data, "--out", scored)
        .assertRefused("already exists");
    Cli.run("predict --model", model, "--data", data, "--overwrite --out", data)
        .assertRefused("apart from the input");
    Cli.run(
            "predict --model",
            model,
            "--data",
            Files.writeString(data, "ward,seen\neast,2023-01-01\n"),
            "--out",
            folder.resolve("x.csv"))
        .assertRefused("'<script>'");
  }

  @Test
  void usersTextStaysText() throws IOException {
    Path data = write(",", row -> row[6] = row[6].replace("yes", "=2+2").replace("no", "@no"));
    Path model = train(data, "--positive =2+2");
    assertThat(Files.readString(model.resolve("report.html")))
        .contains("&lt;script&gt;", "ward==1+1")
        .doesNotContain("<script");
    assertThat(
            Files.readAllLines(predict(model, data)).stream()
                .skip(1)
                .map(line -> line.split(",", -1)[7])
                .distinct())
        .containsExactlyInAnyOrder("'=2+2", "'@no");
  }

  @Test
  void ambiguityIsAnErrorThatAnOptionSettles() throws IOException {
    Path dates = write(",", row -> row[2] = "0" + (1 + row[2].charAt(9) % 9) + "/02/2024");
    Cli.run("train --data", dates, ROLES, "--out", folder.resolve("x"))
        .assertRefused("--date-order");
    assertThat(Cli.report(train(dates, "--date-order day-first")).job().columns().get(2).readAs())
        .isEqualTo("date, day first");
    Path marks =
        write(
            ";",
            row -> {
              row[1] = "1," + (100 + row[0].charAt(3));
              row[5] = row[4];
            });
    Cli.run("train --data", marks, ROLES, "--out", folder.resolve("x")).assertRefused("--decimal");
  }

  @Test
  void aNumericColumnNeverTurnsIntoCategoriesUnasked() throws IOException {
    Path mostlyWords = write(",", row -> row[4] = row[0].charAt(3) < '7' ? "unknown" : row[4]);
    Cli.run("train --data", mostlyWords, ROLES, "--out", folder.resolve("x"))
        .assertRefused("has 'unknown' in line 2");
    assertThat(
            Cli.report(train(mostlyWords, "--categorical <script>"))
                .job()
                .columns()
                .get(4)
                .readAs())
        .isEqualTo("6 categories");
  }

  @Test
  void aPlaceholderThatOutnumbersLabelsOrDatesIsNamed() throws IOException {
    Path labels = write(",", row -> row[6] = row[0].charAt(3) < '7' ? "-" : row[4]);
    Cli.run("train --data", labels, "--label sick --privileged scan --out", folder.resolve("x"))
        .assertRefused("'sick' should hold numbers, but has '-'");
    Cli.ok(
        "train --data",
        labels,
        "--label sick --privileged scan --categorical sick --method labeled-only --out",
        folder.resolve("six"));
    assertThat(Cli.report(folder.resolve("six")).job().classes()).hasSize(6);
    Cli.run(
            "train --data",
            write(",", row -> row[2] = row[0].charAt(3) < '7' ? "never" : row[2]),
            ROLES,
            "--out",
            folder.resolve("x"))
        .assertRefused("'seen' should hold dates");
  }

  @Test
  void aColonMayStandInTheModelsFolderButNotInATablesName() throws IOException {
    Path table = write(",", row -> {});
    Cli.ok("train --data", table, ROLES, "--out", folder.resolve("10:30"));
    Cli.ok("evaluate --data", table, "--model", folder.resolve("10:30"));
    Cli.run(
            "evaluate --data",
            Files.copy(table, folder.resolve("10:30.csv")),
            "--model",
            folder.resolve("10:30"))
        .assertRefused("without a colon");
  }

  @Test
  void aTotalsRowAndAThirdClassAreRefused() throws IOException {
    Path totals =
        Files.writeString(
            write(",", row -> {}),
            "Total,99999,,,240,5000,\n",
            java.nio.file.StandardOpenOption.APPEND);
    Cli.run("train --data", totals, ROLES, "--out", folder.resolve("x"))
        .assertRefused("row of totals");
    Cli.run(
            "train --data",
            write(",", row -> row[6] = row[0].equals("P001") ? "maybe" : row[6]),
            ROLES,
            "--out",
            folder.resolve("x"))
        .assertRefused("3 classes");
  }

  @Test
  void classesGoToTheLogisticLearnerAndKeepTheirNames() throws IOException {
    Path data =
        write(",", row -> row[6] = row[6].isEmpty() || !row[3].equals("west") ? row[6] : "=maybe");
    Path model = folder.resolve("three");
    Cli.ok("train --data", data, "--label sick --privileged scan --out", model);
    assertThat(Cli.report(model).learner()).isEqualTo("logistic");
    List<String> lines = Files.readAllLines(predict(model, data));
    assertThat(lines.get(0))
        .endsWith(",prediction,probability_=maybe,probability_no,probability_yes");
    assertThat(lines.stream().filter(line -> line.contains(",west,")))
        .isNotEmpty()
        .allMatch(line -> line.contains(",'=maybe,"));
    assertThat(Cli.ok("evaluate --model", model, "--data", data).out())
        .containsPattern("(?s)Brier score +0\\.[0-3].*Log loss.*AUROC +0\\.9.*Accuracy");
  }

  @Test
  void veryManyCategoriesAreHashed() throws IOException {
    Random random = new Random(1);
    Path data =
        Files.write(
            folder.resolve("clicks.csv"),
            Stream.concat(
                    Stream.of("site,scan,sick"),
                    random
                        .ints(6000, 0, 1500)
                        .mapToObj(
                            site ->
                                "s"
                                    + site
                                    + ","
                                    + random.nextGaussian()
                                    + ","
                                    + (site % 2 == 0 ? 10 : -10)))
                .toList());
    Path model = train(data, "--method labeled-only --alpha-f 0.1 --folds 0");
    assertThat(Cli.report(model).job().columns().get(0).readAs())
        .isEqualTo("categories, hashed into 8192");
    Scorer scorer = Scorer.load(model);
    assertThat(
            IntStream.range(0, 100)
                .filter(
                    site ->
                        scorer.score(Map.of("site", "s" + site)).value() * (site % 2 == 0 ? 1 : -1)
                            > 5)
                .count())
        .isGreaterThan(75);
  }

  @Test
  void keptLabelsAreExactAndHiddenOnesDoNotTrain() throws IOException {
    Summary summary = Cli.report(train(write(",", row -> {}), "--keep-labels 25 --group ward"));
    assertThat(summary.rows().labeled()).isEqualTo(25);
    assertThat(summary.job().hiddenLabels().rows()).isEqualTo(35);
    assertThat(summary.gain().grouped()).isTrue();
    assertThat(summary.gain().units()).isEqualTo(3);
  }
}
