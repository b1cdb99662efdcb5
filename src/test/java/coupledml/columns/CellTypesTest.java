package coupledml.columns;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.Hashes;
import coupledml.model.Summary;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.ColumnEncoderModel;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Intervals, binary cells and full-width letters. */
class CellTypesTest {
  private static final String TRAIN =
      "train --label y --privileged w --method labeled-only --folds 0 --alpha-f 0.01";

  @TempDir Path folder;

  private List<String> readings(Path data, String flags) {
    Path model = folder.resolve("model");
    Cli.ok(TRAIN, flags, "--overwrite --data", data, "--out", model);
    return requireNonNull(Cli.report(model).job()).columns().stream()
        .map((Summary.ColumnReading column) -> column.name() + ": " + column.readAs())
        .toList();
  }

  private static double[] encode(ColumnEncoding column, Object cell) {
    return new Encoding(List.of(column), MissingValues.USUAL).encode(new Object[] {cell}).toArray();
  }

  @Test
  void everyKindOfIntervalIsSeconds() {
    Dataset<Row> rows =
        SharedSpark.get()
            .sql(
                "SELECT date'2024-01-06' - date'2024-01-01' a, INTERVAL '-1.5' SECOND b,"
                    + " INTERVAL 1 YEAR c, make_interval(0, 0, 1, 0, 1) d");
    ColumnEncoderModel fitted = new ColumnEncoder().setInputCols(rows.columns()).fit(rows);
    assertThat(fitted.transform(rows).select("features").first().<Vector>getAs(0).toArray())
        .containsExactly(5 * 86_400, -1.5, 31_556_952, 7 * 86_400 + 3600);
  }

  @Test
  void aFileHoldsIntervalsAndBinaryCellsInAnyRole() {
    Path data = folder.resolve("data");
    SharedSpark.get()
        .range(0, 30, 1, 1)
        .selectExpr(
            "make_dt_interval(0, int(id)) stay",
            "binary(string(id % 3)) code",
            "make_dt_interval(int(id % 7)) w",
            "make_dt_interval(int(id % 4)) y")
        .write()
        .parquet(data.toString());
    assertThat(readings(data, ""))
        .containsExactlyInAnyOrder("stay: number", "code: 3 categories", "w: number", "y: number");
    assertThat(readings(data, "--task classification --categorical w --group code"))
        .contains("w: 7 categories", "y: 4 classes");
  }

  @Test
  void aStoredModelThatListsIntervalsStillFindsThem() {
    CategoryColumn stay =
        new CategoryColumn(
            "stay", LevelKind.CATEGORY, List.of("pt120h", "pt1h"), new int[0], List.of());
    assertThat(encode(stay, Duration.ofDays(5))).containsExactly(1, 0);
  }

  @Test
  void aBinaryCellIsTheTextThatPythonPrints() {
    List<String> printed = List.of("b\"it's\"", "b'\\x00\\xff\\n\\\\'", "b'a\\'\"'");
    CategoryColumn code =
        new CategoryColumn("code", LevelKind.CATEGORY, printed, new int[0], List.of());
    assertThat(
            Stream.of("it's", "\0\377\n\\", "a'\"")
                .map(bytes -> encode(code, bytes.getBytes(ISO_8859_1))))
        .containsExactly(new double[] {1, 0, 0}, new double[] {0, 1, 0}, new double[] {0, 0, 1});
  }

  @Test
  void theWidthOfALetterMakesNoCategoryOrClass() throws IOException {
    List<String> names = List.of("Type A", "Ｔｙｐｅ\u3000Ａ", "ガス", "ｶﾞｽ", "m2", "m²");
    List<String> lines = new ArrayList<>(List.of("name,w,y"));
    for (int i = 0; i < 36; i++) {
      lines.add(names.get(i % 6) + "," + i % 7 + "," + names.get(i / 6));
    }
    assertThat(readings(Files.write(folder.resolve("data.csv"), lines), ""))
        .contains("name: 4 categories", "y: 4 classes");
  }

  @Test
  void datesInFullWidthAreCategoriesAndNoStrayWords() {
    Dataset<Row> rows = SharedSpark.get().sql("VALUES ('２０２４/０１/３１'), ('２０２４/０２/２９')");
    assertThat(new ColumnEncoder().setInputCols(rows.columns()).fit(rows).slotNames())
        .containsExactly("col1=2024/01/31", "col1=2024/02/29");
  }

  @Test
  void aStoredLevelOrHashInFullWidthStaysAsItWas() {
    CategoryColumn listed =
        new CategoryColumn(
            "c", LevelKind.CATEGORY, List.of("a", "b", "ａ", "ｃ ｄ"), new int[0], List.of());
    assertThat(Stream.of("A", "Ａ", "Ｂ", "Ｃ\u00A0Ｄ").map(listed::levelOf))
        .containsExactly(0, 2, 1, 3);
    assertThat(new HashedColumn("c", LevelKind.CATEGORY, new int[0], 4096, true).bucketOf("Ａ"))
        .isEqualTo((int) Hashes.ofText(0, "ａ") & 4095);
  }
}
