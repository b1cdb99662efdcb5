package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import coupledml.cluster.SparkCells;
import coupledml.math.Hashes;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.StageFiles;
import coupledml.spark.ColumnEncoder;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Time;
import java.time.LocalTime;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys are the same on every runtime, and those that a runtime once wrote still match. */
@SuppressWarnings("FloatingPointLiteralPrecision") // Java 17 prints these with more digits.
class StoredKeysTest {
  @TempDir Path folder;

  private static Object cell(String sql) {
    return SparkCells.cells(SharedSpark.get().sql("SELECT " + sql).first())[0];
  }

  private static int levelIn(LevelKind kind, Object cell, String... levels) {
    List<String> sorted = Stream.of(levels).sorted().toList();
    int level = new CategoryColumn("c", kind, sorted, new int[0], List.of()).levelOf(cell);
    return level < 0 ? -1 : List.of(levels).indexOf(sorted.get(level));
  }

  /** Jackson has its own copy of the algorithm that Java has used since version 19. */
  @Test
  void aNumberHasItsShortestDigits() {
    Random random = new Random(12);
    Stream.of(
            random.longs(20_000).mapToDouble(Double::longBitsToDouble),
            random.longs(20_000).mapToDouble(whole -> whole >> random.nextInt(20)),
            IntStream.range(-1074, 1024).mapToDouble(power -> Math.scalb(1.0, power)),
            DoubleStream.of(2e23, 1e23, 0, Double.MAX_VALUE))
        .flatMapToDouble(values -> values)
        .filter(Double::isFinite)
        .forEach(
            value -> {
              String expected = NumberOutput.toString(value, true);
              assertThat(new BigDecimal(Cells.text(value))).isEqualByComparingTo(expected);
              float single = (float) value;
              if (Float.isFinite(single)) {
                assertThat(Cells.text(single)).isEqualTo(NumberOutput.toString(single, true));
              }
            });
    assertThat(Stream.of(2e23, -1.5e-9, 7.0).map(Cells::text))
        .containsExactly("2.0E23", "-1.5E-9", "7");
  }

  @Test
  void aCodeMatchesTheKeyOfJava17AndOfJava19() {
    double[] codes = {2.82879384806159E17, 2e23, Math.scalb(1.0, -44)};
    String[] java17 = {"282879384806159008", "1.9999999999999998e23", "5.6843418860808015E-14"};
    String[] java19 = {"282879384806159000", "2.0e23", "5.684341886080802E-14"};
    for (String[] levels : List.of(java17, java19)) {
      for (int i = 0; i < codes.length; i++) {
        assertThat(levelIn(LevelKind.CODE, codes[i], levels)).isEqualTo(i);
        assertThat(new LabelEncoding("y", Spelling.PLAIN, List.of(levels)).positionOf(codes[i]))
            .isEqualTo(i);
      }
      assertThat(levelIn(LevelKind.CODE, Math.nextUp(codes[0]), levels)).isEqualTo(-1);
    }
    for (String level : List.of("3.3554448e7", "3.355445e7")) {
      assertThat(levelIn(LevelKind.CATEGORY, 3.355445E7f, "a", level)).isOne();
    }
  }

  @Test
  void longCodesThatRoundToOneDoubleStayApart() {
    String[] levels = {"282879384806159001", "282879384806159002"};
    assertThat(levelIn(LevelKind.CODE, 282879384806159002L, levels)).isOne();
    assertThat(levelIn(LevelKind.CODE, 282879384806159003L, levels[0])).isEqualTo(-1);
    assertThat(levelIn(LevelKind.CODE, "282879384806159003", levels[0])).isEqualTo(-1);
    assertThat(levelIn(LevelKind.CODE, 2.82879384806159E17, levels)).isEqualTo(-1);
  }

  @Test
  void aNestedCellMatchesTheKeyOfEitherScalaVersion() {
    List<Object> cells =
        Stream.of(
                "array('A', 'b')",
                "array(true)",
                "map('a', 1, 'b', 2, 'c', 3, 'd', 4, 'e', 5)",
                "struct(2e23D, array(1.5D, 2D))",
                "struct(33554448F)")
            .map(StoredKeysTest::cell)
            .toList();
    String[] scala212Java17 = {
      "wrappedarray(a, b)",
      "wrappedarray(true)",
      "map(e -> 5, a -> 1, b -> 2, c -> 3, d -> 4)",
      "[1.9999999999999998e23,wrappedarray(1.5, 2.0)]",
      "[3.3554448e7]"
    };
    String[] scala213Java19 = {
      "arrayseq(a, b)",
      "arrayseq(true)",
      "hashmap(d -> 4, e -> 5, a -> 1, b -> 2, c -> 3)",
      "[2.0e23,arrayseq(1.5, 2.0)]",
      "[3.355445e7]"
    };
    for (String[] levels : List.of(scala212Java17, scala213Java19)) {
      assertThat(cells.stream().map(cell -> levelIn(LevelKind.CATEGORY, cell, levels)))
          .containsExactly(0, 1, 2, 3, 4);
      assertThat(levelIn(LevelKind.CATEGORY, cell("array('b', 'a')"), levels)).isEqualTo(-1);
    }
  }

  @Test
  void aNewModelListsNestedCellsAsJsonAndIsOfVersionFour() throws IOException {
    Dataset<Row> rows =
        SharedSpark.get()
            .range(0, 4, 1, 1)
            .selectExpr(
                "array('A', null) list",
                "map('b', 2e23D, 'a', 1D) map",
                "named_struct('z', array(1.5D), 'gap', null, 'at', timestamp'2024-01-31 10:00:00Z')"
                    + " struct",
                "'{\\'b\\': True, \\'a\\': 1.0}' text");
    var encoder = new ColumnEncoder().setInputCols(rows.columns()).fit(rows);
    assertThat(encoder.slotNames())
        .containsExactly(
            "list=[\"a\",null]",
            "map={\"a\":1,\"b\":2.0e23}",
            "struct={\"at\":\"2024-01-31t10:00:00z\",\"z\":[1.5]}",
            "text={\"a\":1,\"b\":true}");
    encoder.save(folder.resolve("stage").toString());
    assertThat(folder.resolve("stage/encoding.json"))
        .content()
        .containsPattern("\"formatVersion\": ?4");
  }

  @Test
  void textInBracketsKeepsItsKey() {
    for (String text : List.of("[10-20]", "[1.10, 2]", "[unknown]", "['a' 'b']", "[\"a\"")) {
      assertThat(LevelKind.CATEGORY.key(text)).isEqualTo(text);
    }
  }

  @Test
  void aTimeOfDayHasOneKey() {
    assertThat(
            Stream.of(LocalTime.of(10, 30), Time.valueOf("10:30:00")).map(LevelKind.CATEGORY::key))
        .containsOnly("10:30:00");
  }

  /** Such a column stores no keys, so only the runtime's own text can find its weights. */
  @Test
  void aHashedOrTextColumnOfVersionThreeKeepsTheRuntimesText() throws IOException {
    Object list = cell("array('a', 'b')");
    String scala = SharedSpark.get().sql("SELECT array('a', 'b')").first().get(0).toString();
    Files.writeString(
        folder.resolve("encoding.json"),
        """
        {"formatVersion": 3, "generator": "", "encoding": {"features": {"missing": {"extra": []}, "columns": [
          {"name": "c", "kind": "CATEGORY", "buckets": 4096, "flagged": []},
          {"name": "t", "kind": "TEXT", "flagged": [],
           "vocabulary": {"terms": ["arrayseq", "wrappedarray"], "idf": [1, 1]}}]}}}
        """);
    Encoding stored = StageFiles.readEncoding(new LocalFolder(folder)).features();
    double[] featureIndices = stored.encode(new Object[] {list, list}).toArray();
    assertThat(featureIndices[(int) Hashes.ofText(0, Cells.key(scala)) & 4095]).isOne();
    assertThat(featureIndices[4096] + featureIndices[4097]).isPositive();
  }
}
