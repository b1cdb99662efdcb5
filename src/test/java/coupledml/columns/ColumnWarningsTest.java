package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.engine.data.Example;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledModel;
import coupledml.testing.Cli;
import coupledml.testing.Curved;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Training warns of a column where it must, and only there. */
class ColumnWarningsTest {
  private static final int LABELED = 120;
  private static final List<Example> ROWS = Curved.rows(1, 1000);

  @TempDir Path folder;
  private final SplittableRandom random = new SplittableRandom(0);

  /** Columns x1, x2, w and y, and one more, whose cell follows from the row's number and label. */
  private Path table(String column, boolean classes, BiFunction<Integer, Double, Object> cell)
      throws IOException {
    List<String> lines = new ArrayList<>(List.of("x1,x2,w,y," + column));
    for (int i = 0; i < ROWS.size(); i++) {
      Example row = ROWS.get(i);
      double label = classes ? (row.label() > 1 ? 1 : 0) : row.label();
      lines.add(
          "%s,%s,%s,%s,%s"
              .formatted(
                  row.x().get(0),
                  row.x().get(1),
                  row.w().get(0),
                  i < LABELED ? label : "",
                  cell.apply(i, label)));
    }
    return Files.write(folder.resolve("table.csv"), lines);
  }

  private List<String> warnings(Path table) {
    Path out = folder.resolve("out");
    Cli.ok(
        "train --quiet --overwrite --label y --privileged w --folds 2 --data", table, "--out", out);
    return Cli.report(out).warnings();
  }

  private static List<String> warningsOfAPipeline(Path table, String column) {
    Dataset<Row> rows = read(table);
    CoupledModel<?> model =
        new CoupledLinearRegression()
            .setLabelCol("y")
            .setPrivilegedCols("w")
            .fit(new ColumnEncoder().setInputCols("x1", "x2", column).fit(rows).transform(rows));
    return model.summary().warnings();
  }

  private static Dataset<Row> read(Path table) {
    return SharedSpark.get()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(table.toString());
  }

  @Test
  void aColumnThatGivesTheLabelAwayIsNamed() throws IOException {
    Path table = table("score", false, (i, y) -> Math.exp(-y));
    assertThat(List.of(warnings(table), warningsOfAPipeline(table, "score")))
        .allSatisfy(
            warnings ->
                assertThat(warnings)
                    .filteredOn(warning -> warning.contains("gives the label away"))
                    .singleElement()
                    .asString()
                    .contains("'score'")
                    .containsAnyOf("in --privileged or --ignore", "to setPrivilegedCols"));
  }

  @Test
  void soIsACategoryOrAGapThatGivesTheClassAway() throws IOException {
    for (BiFunction<Integer, Double, Object> cell :
        List.<BiFunction<Integer, Double, Object>>of(
            (i, y) -> "abcdefgh".charAt(2 * random.nextInt(4) + y.intValue()),
            (i, y) -> y > 0 ? random.nextDouble() : "")) {
      assertThat(warnings(table("outcome", true, cell)))
          .anyMatch(warning -> warning.matches("Column 'outcome' gives the label away.*"));
    }
  }

  @Test
  void aStrongColumnIsNoLeak() throws IOException {
    assertThat(warnings(table("near", false, (i, y) -> y + 0.5 * random.nextGaussian()))).isEmpty();
  }

  @Test
  void aColumnThatOnlyLabeledRowsFillIsNamed() throws IOException {
    for (BiFunction<Integer, Double, Object> cell :
        List.<BiFunction<Integer, Double, Object>>of(
            (i, y) -> i < LABELED || i % 100 == 0 ? random.nextGaussian() : "",
            (i, y) -> i < LABELED ? "abc".charAt(i % 3) : "")) {
      Path table = table("review", false, cell);
      assertThat(List.of(warnings(table), warningsOfAPipeline(table, "review")))
          .allSatisfy(
              warnings ->
                  assertThat(warnings)
                      .filteredOn(warning -> warning.contains("hardly anywhere else"))
                      .singleElement()
                      .asString()
                      .contains("'review'")
                      .containsAnyOf("in --privileged or --ignore", "to setPrivilegedCols"));
    }
    assertThat(warnings(table("rare", false, (i, y) -> i % 20 == 0 ? random.nextGaussian() : "")))
        .noneMatch(warning -> warning.contains("hardly anywhere else"));
  }

  @Test
  void aCountWithGapsIsNotWildButACodeAmongItIs() throws IOException {
    List<String> cells = List.of("1", "3", "3", "4", "4", "", "", "");
    BiFunction<Integer, Double, Object> engines =
        (i, y) -> i % 23 < cells.size() ? cells.get(i % 23) : "2";
    Path table = table("engines", false, engines);
    assertThat(warnings(table)).isEmpty();
    assertThat(warningsOfAPipeline(table, "engines")).isEmpty();
    assertThat(warnings(table("engines", false, (i, y) -> i == 500 ? 99 : engines.apply(i, y))))
        .singleElement()
        .asString()
        .contains("holds 99");
  }

  @Test
  void anIdentifierIsToldFromACategoryByTheWholeTable() throws IOException {
    assertThat(warnings(table("admission_type_id", false, (i, y) -> i % 5)))
        .noneMatch(warning -> warning.contains("--group"));
    assertThat(warnings(table("patient_id", false, (i, y) -> i < LABELED ? i % 4 : 4 + i % 76)))
        .anyMatch(warning -> warning.contains("--group patient_id"));
  }

  @Test
  void labelsThatAreAllEqualAreRefused() throws IOException {
    for (String value : List.of("1", "2.5")) {
      Path table = table("same", false, (i, y) -> i < LABELED ? value : "");
      Cli.run(
              "train --quiet --label same --privileged w --data",
              table,
              "--out",
              folder.resolve("no"))
          .assertRefused("Every labeled row has the ");
      Dataset<Row> rows = read(table);
      assertThatThrownBy(
              () ->
                  new CoupledLinearRegression()
                      .setLabelCol("same")
                      .setPrivilegedCols("w")
                      .fit(new ColumnEncoder().setInputCols("x1").fit(rows).transform(rows)))
          .hasMessageContaining("'" + value + "' in 'same'");
    }
  }
}
