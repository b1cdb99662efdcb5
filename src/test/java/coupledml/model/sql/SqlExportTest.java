package coupledml.model.sql;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Scorer;
import coupledml.model.sql.Warehouse.Column;
import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** From {@code train} through {@code export} to a database. */
class SqlExportTest {
  private static final int ROWS = 300;
  private static final List<String> WARDS = List.of("O'Neil", "a\\;b", "Étage");
  private static final List<Column> TABLE = table();
  private static final List<String> FITS =
      List.of(
          "--label stay --ignore risk --learner additive --set teachers=linear",
          "--label risk --ignore stay --learner logistic --lambda 1 --alpha-f 1 --alpha-g 1");

  @TempDir static Path folder;

  private static List<Column> table() {
    Random random = new Random(1);
    LocalDateTime start = LocalDateTime.parse("2022-01-01T00:00:00");
    return List.of(
        column(
            "age", "DOUBLE", "FLOAT8", 11, row -> row == 5 ? 1e7 : 20 + 60 * random.nextDouble()),
        column("ward's", "STRING", "VARCHAR", 13, row -> WARDS.get(random.nextInt(3))),
        column("smokes", "BOOLEAN", "BOOLEAN", 17, row -> random.nextBoolean()),
        column(
            "admitted",
            "TIMESTAMP_NTZ",
            "TIMESTAMP",
            19,
            row -> start.plusMinutes(random.nextInt(1_500_000))));
  }

  private static Column column(
      String name, String sparkType, String ansiType, int nullEvery, IntFunction<Object> cell) {
    return new Column(
        name,
        sparkType,
        ansiType,
        IntStream.range(0, ROWS)
            .mapToObj(row -> row % nullEvery == 0 ? null : cell.apply(row))
            .toList());
  }

  @BeforeAll
  static void train() throws IOException {
    Random random = new Random(2);
    List<String> lines = new ArrayList<>(List.of("age,ward's,smokes,admitted,scan,stay,risk"));
    for (int row = 0; row < ROWS; row++) {
      double age = TABLE.get(0).cell(row) instanceof Double known ? Math.min(known, 80) : 30;
      int ward = WARDS.indexOf(String.valueOf(TABLE.get(1).cell(row)));
      double hour = TABLE.get(3).cell(row) instanceof LocalDateTime time ? time.getHour() : 0;
      double smokes = Objects.equals(TABLE.get(2).cell(row), true) ? 2 : 0;
      double scan = age * ward / 15 + Math.abs(hour - 12) / 3 + smokes + random.nextGaussian() / 3;
      List<String> cells = new ArrayList<>();
      for (Column column : TABLE) {
        cells.add(Objects.toString(column.cell(row), ""));
      }
      cells.add(Double.toString(scan));
      cells.add(row % 2 == 0 ? Double.toString(Math.max(0, scan - 3)) : "");
      cells.add(row % 2 == 0 ? (scan < 4 ? "low" : scan < 7 ? "middle" : "high") : "");
      lines.add(String.join(",", cells));
    }
    Path data = Files.write(folder.resolve("table.csv"), lines);
    for (String flags : FITS) {
      Cli.ok("train --quiet --folds 2 --privileged scan --data", data, flags, "--out", at(flags));
    }
  }

  private static Path at(String flags) {
    return folder.resolve("fit" + FITS.indexOf(flags));
  }

  @AfterAll
  static void stopServer() throws IOException, InterruptedException {
    Warehouse.stopServer();
  }

  @ParameterizedTest
  @EnumSource
  void trainedModelsAgree(Warehouse warehouse) throws Exception {
    String dialect = warehouse.dialect().name().toLowerCase(Locale.ROOT);
    for (String flags : FITS) {
      Path file = folder.resolve(warehouse + "-" + FITS.indexOf(flags) + ".sql");
      Cli.ok("export --model", at(flags), "--sql", file, "--dialect", dialect);
      Scorer scorer = Scorer.load(at(flags));
      assertThat(Files.readString(file)).isEqualTo(scorer.toSql(dialect)).contains("-- age");
      SqlModelTest.assertAgrees(warehouse, Files.readString(file), TABLE, scorer::score);
    }
  }

  @Test
  void bothFormatsAreWrittenAtOnceOrNeitherIs(@TempDir Path out) throws IOException {
    Path model = at(FITS.get(1));
    Path sql = out.resolve("m.sql");
    Path onnx = out.resolve("m.onnx");
    Cli.run("export --model", model, "--sql", sql, "--onnx", onnx, "--interval 0.9")
        .assertRefused("Intervals are for a numeric label");
    assertThat(out).isEmptyDirectory();
    Cli.ok("export --model", model, "--sql", sql, "--onnx", onnx);
    assertThat(Files.readString(sql)).isEqualTo(Scorer.load(model).toSql("spark"));
    assertThat(onnx).hasBinaryContent(Scorer.load(model).toOnnx());
    Cli.run("export --model", model, "--sql", sql).assertRefused("--overwrite");
  }

  @Test
  void flagsThatDoNotFitTogetherAreRefused() {
    Path model = at(FITS.get(0));
    Path file = folder.resolve("refused");
    Cli.run("export --model", model).assertRefused("--onnx or --sql");
    Cli.run("export --model", model, "--sql", file, "--onnx", file).assertRefused("same file");
    Cli.run("export --model", model, "--sql", file, "--dialect mysql").assertRefused("'mysql'");
    Cli.run("export --model", model, "--onnx", file, "--dialect ansi").assertRefused("--dialect");
    Cli.run("export --model", model, "--sql", file, "--interval 0.9").assertRefused("no intervals");
    assertThat(file).doesNotExist();
  }
}
