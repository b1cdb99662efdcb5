package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.spark.CoupledLinearRegression;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Numbers that look like codes become categories with {@code expand}, and else get a warning. */
class NumericCodesTest {
  private static final String CODES = "30 categories, from numbers that look like codes";
  private static final String[] COLUMNS = {
    "lpad(string(id % 30 * 997), 5, '0') AS store",
    "10000 + id % 30 * 997 AS ZipCode",
    "string(10000 + id % 30 * 997) AS listed",
    "lpad(string(id % 30 * 997), 5, '0') AS unit_price",
    "concat('0', id % 30) AS ragged",
    "10000 + id * 7 AS postcode",
    "id % 30 / 4 AS icd_code",
    "1 + id % 2 AS sex_code"
  };

  @Test
  void theNameOfACodeIsToldFromThatOfAFigureInAnyCase() {
    for (boolean upper : List.of(false, true)) {
      assertThat(
              Stream.of(
                  "zip_code",
                  "postcode",
                  "Postal Code",
                  "ZIP",
                  "zip5",
                  "billingZip",
                  "shipping_zip",
                  "countyCode",
                  "place_of_service_code",
                  "code postal",
                  "PLZ"))
          .allMatch(
              name -> NumericCodePlan.isCodeName(upper ? name.toUpperCase(Locale.ROOT) : name));
      assertThat(
              Stream.of(
                  "lines_of_code",
                  "linesOfCode",
                  "sales_by_zip",
                  "median_income_zip",
                  "zip_population",
                  "code_size",
                  "n_codes",
                  "time_decode",
                  "gzip",
                  "price"))
          .noneMatch(
              name -> NumericCodePlan.isCodeName(upper ? name.toUpperCase(Locale.ROOT) : name));
    }
  }

  @Test
  void expandReadsRepeatedCodesAsCategoriesAndLeavesOtherNumbers() {
    Fitted fitted = Fitted.of(true, COLUMNS);
    assertThat(fitted.readings())
        .isEqualTo(
            Map.of(
                "store",
                CODES,
                "ZipCode",
                CODES,
                "listed",
                "number",
                "unit_price",
                "number",
                "ragged",
                "number",
                "postcode",
                "number",
                "icd_code",
                "number",
                "sex_code",
                "number"));
    assertThat(fitted.warnings())
        .satisfiesExactly(
            text -> assertThat(text).contains("'postcode'", "seldom repeat"),
            text -> assertThat(text).contains("'icd_code'", "whole numbers"));
  }

  @Test
  void withoutExpandTheyStayNumbersAndTheWarningNamesBothOptions() {
    Fitted fitted = Fitted.of(false, Set.of("postcode", "icd_code"), Set.of(), COLUMNS);
    assertThat(fitted.readings().values()).containsOnly("number");
    assertThat(fitted.warnings())
        .satisfiesExactly(
            text ->
                assertThat(text)
                    .contains("leading zeros", "--categorical store", "--numeric store"),
            text -> assertThat(text).contains("its name", "--categorical ZipCode"));
  }

  @Test
  void numericTurnsOffEachGuessAndWarnsOfAColumnOfWords() {
    Fitted fitted =
        Fitted.of(
            true, Set.of("store", "ward"), Set.of(), COLUMNS[0], "IF(id < 99, 'a', 'b') AS ward");
    assertThat(fitted.readings()).isEqualTo(Map.of("store", "number", "ward", "2 categories"));
    assertThat(fitted.warnings()).singleElement().asString().contains("--numeric", "'ward'");
    String mixed = "concat(IF(id % 10 = 0, 'V', ''), 400 + id % 70) AS dx";
    assertThatThrownBy(() -> Fitted.of(true, Set.of("dx"), Set.of(), mixed))
        .hasMessageContaining("'dx' should hold numbers");
  }

  @Test
  void aStageWarnsOfCodesAmongItsPrivilegedColumns() {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"x"})
            .setOutputCol("features")
            .transform(
                SharedSpark.get()
                    .range(0, 60, 1, 1)
                    .selectExpr("sin(id) AS x", "cos(id) AS y", COLUMNS[1]));
    CoupledLinearRegression stage = new CoupledLinearRegression();
    stage
        .setLabelCol("y")
        .setPrivilegedCols("ZipCode")
        .setMethod("labeledOnly")
        .setNumFolds(0)
        .setAlphaF(1);
    assertThat(stage.fit(rows).summary().warnings())
        .anyMatch(
            text -> text.contains("'ZipCode' looks like codes") && text.contains("ColumnEncoder"));
  }

  @Test
  void codesAreCategoriesInXAndInWUnlessConstrainedAndSqlAgrees(@TempDir Path folder)
      throws IOException {
    Random random = new Random(1);
    Stream<String> rows =
        IntStream.range(0, 90)
            .mapToObj(
                i ->
                    "0"
                        + i % 5
                        + ","
                        + i % 6
                        + ","
                        + i % 7
                        + ","
                        + (i % 6 + 3 * (i % 5 % 2) + random.nextDouble()));
    Path data =
        Files.write(
            folder.resolve("t.csv"),
            Stream.concat(Stream.of("store,grade_code,lab_code,y"), rows).toList());
    Cli.ok(
        "train --label y --privileged lab_code --learner additive --increasing grade* --folds 0"
            + " --data",
        data,
        "--out",
        folder.resolve("model"));
    assertThat(Cli.report(folder.resolve("model")).job().columns())
        .extracting(Summary.ColumnReading::readAs)
        .containsExactly(CODES.replace("30", "5"), "number", CODES.replace("30", "7"), "number");

    Scorer scorer = Scorer.load(folder.resolve("model"));
    String sql = scorer.toSql("spark");
    assertThat(sql).contains("store");
    for (String store : List.of("concat('0', id)", "id", "double(id)")) {
      List<Row> scored =
          SharedSpark.get()
              .range(0, 6, 1, 1)
              .selectExpr(store + " AS store", "2 AS grade_code")
              .selectExpr("store", sql)
              .collectAsList();
      for (Row row : scored) {
        double expected = scorer.score(Map.of("store", row.get(0), "grade_code", 2)).value();
        assertThat(row.getDouble(1)).isCloseTo(expected, within(1e-9));
      }
    }
  }
}
