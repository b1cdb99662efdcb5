package coupledml.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrainCommandTest {
  private static final String GOLDEN = "--label y --privileged w* --ignore c";

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path edited(int line, int column, String value) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Golden.TABLE));
    String[] cells = lines.get(line - 1).split(",", -1);
    cells[column] = value;
    lines.set(line - 1, String.join(",", cells));
    return Files.write(folder.resolve("edited.csv"), lines);
  }

  @Test
  void fixedOptionsGiveTheGoldenModelEverywhere() throws IOException {
    Cli.ok(
        "train --data",
        Golden.TABLE,
        GOLDEN,
        "--lambda 1 --alpha-f 2 --alpha-g 0.5 --no-standardize --out",
        out());
    double[] f = Golden.numbers(Golden.expected("linear").getAsJsonArray().get(1), "f");
    double[] expected =
        Golden.examples("y").stream()
            .mapToDouble(row -> f[0] + row.x().dot(Arrays.copyOfRange(f, 1, 9)))
            .toArray();
    Cli.ok("predict --model", out(), "--data", Golden.TABLE, "--out", folder.resolve("scored.csv"));
    assertThat(Cli.lastColumn(folder.resolve("scored.csv")))
        .containsExactly(expected, within(1e-8));
    List<Row> viaSpark =
        PipelineModel.load(out().resolve("model").toString())
            .transform(Golden.table().selectExpr(Golden.X))
            .select("prediction")
            .collectAsList();
    assertThat(viaSpark.stream().mapToDouble(row -> row.getDouble(0)).toArray())
        .containsExactly(expected, within(1e-8));
    assertThat(Scorer.load(out()).summary().chosen()).isEqualTo(Cli.report(out()).chosen());
    double mse =
        IntStream.range(0, 40)
                .mapToDouble(i -> Math.pow(expected[i] - Golden.examples("y").get(i).label(), 2))
                .sum()
            / 40;
    assertThat(Cli.ok("evaluate --model", out(), "--data", Golden.TABLE).out())
        .contains("Labeled rows  40", String.format(Locale.ROOT, "%.6g", mse));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "--label yy --privileged w1|Did you mean 'y'?",
        "--label y --privileged w1 --features x1,w1|'w1' is in both",
        "--label y --privileged w1,y|label 'y' is also in --privileged",
        "--label y --privileged q*|matches no column",
        "--label y --privileged w1 --lambda -1|--lambda must be finite and not negative",
        "--label y --privileged w1 --weight x1|'-0.8443', a negative value",
        "--label y --privileged w1 --nu 1|--alpha-g",
        "--label y --privileged w1 --nu 1 --alpha-g 1 --lambda 1|only one",
        "--label y --privileged w1 --folds 0|nothing can be tuned",
        "--label y --privileged w1 --folds 1|--folds must be",
        "--label y --privileged w1 --method teacher|--method must be one of",
        "--label y --privileged w1 --set numFold=3|Did you mean 'numFolds'?",
        "--label y --privileged w1 --keep-labels 41|only 40 rows",
        "--label y --privileged w1 --lamda 1|Did you mean '--lambda'?",
        "--label y|--privileged",
        "--label c --privileged w1 --positive 2|--positive '2'"
      })
  void badOptionsGetOneMessage(String options, String message) {
    Cli.run("train --data", Golden.TABLE, options, "--out", out()).assertRefused(message);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1|inf|'x2' holds an infinite value: 'inf' in line 7",
        "9|oops|'w2' should hold numbers, but has 'oops' in line 7",
        "12|high|'y' should hold numbers",
        "2|\"1,5\"|mixes two ways"
      })
  void badCellsAreNamed(int column, String value, String message) throws IOException {
    Cli.run("train --data", edited(7, column, value), GOLDEN, "--out", out())
        .assertRefused(message);
  }

  @Test
  void oneHugeCellIsSetAsideAndAHugeColumnIsRefused() throws IOException {
    Cli.ok("train --data", edited(7, 0, "1e200"), GOLDEN, "--out", out());
    assertThat(Cli.report(out()).warnings())
        .anyMatch(warning -> warning.startsWith("Column 'x1' holds 1.0E200"));
    Path huge =
        Files.writeString(
            folder.resolve("huge.csv"),
            Files.readString(Golden.TABLE).replaceAll("(?m)^(-?[\\d.]+),", "$1e200,"));
    Cli.run("train --overwrite --data", huge, GOLDEN, "--out", out())
        .assertRefused("'x1' holds values so large");
  }

  @Test
  void overwriteReplacesOnlyWhatTrainWroteAndOnlyOnSuccess() throws IOException {
    Cli.ok("train --data", Golden.TABLE, GOLDEN, "--out", out());
    String before = Scorer.load(out()).summary().toJson();
    Files.writeString(out().resolve("notes.txt"), "mine");
    Cli.run("train --data", Golden.TABLE, GOLDEN, "--out", out()).assertRefused("--overwrite");
    Cli.run("train --data", edited(7, 1, "inf"), GOLDEN, "--overwrite --out", out())
        .assertRefused("infinite");
    assertThat(Scorer.load(out()).summary().toJson()).isEqualTo(before);
    Cli.run("train --data", Golden.TABLE, GOLDEN, "--overwrite --out", folder)
        .assertRefused("not a folder that train wrote");
    // As a run leaves it that is killed between its two renames.
    Files.move(out(), folder.resolve(".out.previous"));
    Cli.ok("train --data", Golden.TABLE, GOLDEN, "--method two-stage --overwrite --out", out());
    assertThat(Cli.report(out()).method()).isEqualTo("twoStage");
    assertThat(out().resolve("notes.txt")).hasContent("mine");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out", "edited.csv");
  }

  @Test
  void flagsWinOverAJobFile() throws IOException {
    Path job =
        Files.writeString(
            folder.resolve("job.conf"),
            "data = \""
                + Golden.TABLE
                + "\"\n"
                + "label = y\n"
                + "privileged = [w1, w2]\n"
                + "ignore = \"c,w*\"\n"
                + "lambda = [1, 2]\n"
                + "select = best\n"
                + "no-standardize = true\n"
                + "set { numFolds = 4 }\n");
    Cli.ok("train --job", job, "--lambda 7 --out", out());
    Summary summary = Cli.report(out());
    assertThat(summary.privileged()).containsExactly("w1", "w2");
    assertThat(summary.features()).containsExactly(Golden.X);
    assertThat(summary.folds()).isEqualTo(4);
    assertThat(summary.chosen()).singleElement().extracting(Summary.Chosen::lambda).isEqualTo(7.0);
    assertThat(summary.job().command())
        .contains("--ignore 'c,w*'", "--no-standardize")
        .doesNotContain("--job");
    Cli.run("train --job", Files.writeString(job, "lable = y"))
        .assertRefused("Did you mean 'label'?");
  }

  @Test
  void aSecondFileAddsUnlabeledRowsWhateverItsLabels() throws IOException {
    List<String> lines = Files.readAllLines(Golden.TABLE);
    Path labeled = Files.write(folder.resolve("a.csv"), lines.subList(0, 41));
    Path rest =
        Files.write(
            folder.resolve("b.csv"),
            Stream.concat(
                    Stream.of(lines.get(0)),
                    lines.stream().skip(41).map(line -> line.replace(",,", ",9,1")))
                .map(line -> line.replace(',', ';').replace('.', ','))
                .toList());
    Cli.ok("train --data", labeled, "--unlabeled", rest, GOLDEN, "--out", out());
    Cli.ok("train --data", Golden.TABLE, GOLDEN, "--out", folder.resolve("whole"));
    assertThat(LinearFits.part(Cli.report(out()), "f"))
        .containsExactly(LinearFits.part(Cli.report(folder.resolve("whole")), "f"), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json"})
  void typedFormatsGiveTheSameModelAndKeepTheirOrder(String format) {
    Path data = folder.resolve("data [1]");
    Golden.table()
        .coalesce(1)
        .write()
        .format(format)
        .option("maxRecordsPerFile", 70)
        .save(data.toString());
    Cli.ok("train --data", data, GOLDEN, "--out", out());
    Cli.ok("train --data", Golden.TABLE, GOLDEN, "--out", folder.resolve("csv"));
    Cli.ok("predict --model", out(), "--data", data, "--out", folder.resolve("a.csv"));
    Cli.ok(
        "predict --model",
        folder.resolve("csv"),
        "--data",
        Golden.TABLE,
        "--out",
        folder.resolve("b.csv"));
    assertThat(Cli.lastColumn(folder.resolve("a.csv")))
        .containsExactly(Cli.lastColumn(folder.resolve("b.csv")), within(1e-8));
    Cli.ok("predict --model", out(), "--data", data, "--out", folder.resolve("scored." + format));
    assertThat(
            SharedSpark.get()
                .read()
                .format(format)
                .load(folder.resolve("scored." + format).toString())
                .where("prediction IS NOT NULL AND x1 IS NOT NULL")
                .count())
        .isEqualTo(200);
  }

  @Test
  void theBankJobRunsFromItsExampleFile() {
    Path bank = Path.of("../shared/data/bank-additional-full.csv");
    assumeTrue(Files.exists(bank), "The Bank Marketing table is not in ../shared/data.");
    Cli.ok("train --job conf/bank.conf --data", bank, "--out", out());
    Summary summary = Cli.report(out());
    assertThat(summary.rows()).isEqualTo(new Summary.Rows(200, 40_988, 0));
    assertThat(summary.features()).hasSize(15);
    assertThat(summary.job().positive()).isEqualTo("yes");
    assertThat(summary.job().hiddenLabels().coupled()).isBetween(0.08, 0.095);
    assertThat(summary.predictions().stream().mapToDouble(bin -> bin.observed() * bin.rows()).sum())
        .isCloseTo(23, within(1e-9));
  }
}
