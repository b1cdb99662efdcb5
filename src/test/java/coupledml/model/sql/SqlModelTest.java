package coupledml.model.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coupledml.BadInputException;
import coupledml.model.Prediction;
import coupledml.model.dialect.Dialect;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.StructColumn;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.UnitColumn;
import coupledml.model.encoding.ValueRange;
import coupledml.model.encoding.VectorColumn;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.TermInput;
import coupledml.model.sql.Warehouse.Column;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Three databases must give, from the SQL, what the model gives from the same cells. */
class SqlModelTest {
  private static final int ROWS = 90;
  private static final int[] FLAGGED = {0};
  private static final String ODD_NAME = "it's \"a\" `b`; c\\\n-- d.e";
  private static final List<String> ODD_LEVELS =
      List.of("o'brien", "a\\", "\\'; --", "${env:home}", "say \"hi\"", "two\nlines", "é;", "οδος");

  private static final List<Column> TABLE =
      List.of(
          column("x", "DOUBLE", "FLOAT8", -7.5, -1.0, 0.1, 0.7, 2.0, 9.0, 1e6, -999.9, Double.NaN),
          column("Count", "INT", "INT", 0, 1, 3, -2, Integer.MAX_VALUE, Integer.MIN_VALUE),
          column("single", "FLOAT", "REAL", 0.1f, -999.9f, Float.NaN, 1.5f),
          column("price", "DECIMAL(9,2)", "DECIMAL(9,2)", new BigDecimal("0.10"), BigDecimal.TEN),
          column("smokes", "BOOLEAN", "BOOLEAN", true, false, true),
          column(
              ODD_NAME,
              "STRING",
              "VARCHAR",
              Stream.concat(
                      ODD_LEVELS.stream(),
                      Stream.of(" O'Brien\t", "É;", "ΟΔΟΣ", "unseen", "", "N/a", "-999.90", "a"))
                  .toArray()),
          column("code", "DOUBLE", "FLOAT8", 7.0, 1e7, 2.5, 8.0, Double.NaN, -999.9),
          column("zip", "STRING", "VARCHAR", "007", "7.0", "K1A", "12345678901234567", "1e999"),
          column("answer", "BOOLEAN", "BOOLEAN", true, false),
          column(
              "day",
              "DATE",
              "DATE",
              LocalDate.of(2024, 3, 10),
              LocalDate.of(1890, 1, 1),
              LocalDate.of(2023, 3, 15),
              LocalDate.of(2024, 1, 1)),
          column(
              "local",
              "TIMESTAMP_NTZ",
              "TIMESTAMP",
              // The session's zone skips this hour.
              LocalDateTime.parse("2024-03-10T02:30:00"),
              LocalDateTime.parse("2023-07-01T23:59:59.250"),
              LocalDateTime.parse("2023-11-06T12:00:00"),
              LocalDateTime.parse("1899-06-02T00:00:00"),
              LocalDateTime.parse("2024-12-31T06:00:00")),
          column(
              "epoch",
              "BIGINT",
              "BIGINT",
              1_704_502_800_000L,
              1_691_983_210_500L,
              1_699_228_800_000L),
          column(
              "moment",
              "TIMESTAMP",
              "TIMESTAMPTZ",
              Instant.parse("2024-01-06T01:00:00Z"),
              Instant.parse("2023-08-14T03:20:10.500Z"),
              Instant.parse("1969-12-31T18:00:00Z")));

  private static final Encoding ENCODING =
      new Encoding(
          List.of(
              number("x", null),
              new NumberColumn("Count", 1.5),
              new UnitColumn("single", Spelling.PLAIN, new double[] {0.4}, FLAGGED, null, "kg"),
              number("price", null),
              number("smokes", new ValueRange(0, 1, -3, 4, true)),
              category(ODD_NAME, LevelKind.CATEGORY, ODD_LEVELS, "É;", "ΟΔΟΣ"),
              category("code", LevelKind.CODE, List.of("7", "10000000", "2.5")),
              category("zip", LevelKind.CODE, List.of("7", "k1a", "12345678901234567")),
              new CategoryColumn(
                  "answer", LevelKind.CATEGORY, List.of("no", "yes"), new int[0], List.of()),
              new DateColumn("day", Spelling.PLAIN, new double[] {45100.3}, FLAGGED, null),
              timestamp("local"),
              new TimestampColumn(
                  "epoch",
                  Spelling.PLAIN,
                  new double[] {45100.3},
                  FLAGGED,
                  null,
                  List.of(TimestampColumn.Cycle.values()),
                  new DateReading(DateReading.Clock.UNIX_MILLISECONDS, 1950)),
              timestamp("moment")),
          new MissingValues(List.of("-999.9")));

  private static final int WIDTH = ENCODING.slotNames().size();
  private static final List<Fence> FENCES =
      List.of(
          new Fence(at("x"), -5, 100, 0.3),
          new Fence(at("Count"), Double.NEGATIVE_INFINITY, 50, 2),
          new Fence(at("local"), 40_000, 50_000, 45_200.7));

  @AfterAll
  static void stopServer() throws IOException, InterruptedException {
    Warehouse.stopServer();
  }

  /** The cells, and then a null. */
  private static Column column(String name, String sparkType, String ansiType, Object... cells) {
    return new Column(
        name, sparkType, ansiType, Arrays.asList(Arrays.copyOf(cells, cells.length + 1)));
  }

  private static NumberColumn number(String name, ValueRange range) {
    return new NumberColumn(name, Spelling.PLAIN, new double[] {0.4}, FLAGGED, range);
  }

  private static CategoryColumn category(
      String name, LevelKind kind, List<String> levels, String... spellings) {
    return new CategoryColumn(
        name, kind, levels.stream().sorted().toList(), FLAGGED, List.of(spellings));
  }

  private static TimestampColumn timestamp(String name) {
    List<TimestampColumn.Cycle> cycles = List.of(TimestampColumn.Cycle.values());
    return new TimestampColumn(name, Spelling.PLAIN, new double[] {45100.3}, FLAGGED, null, cycles);
  }

  private static int at(String feature) {
    return ENCODING.slotNames().indexOf(feature);
  }

  private static TableModel model(
      Encoding encoding, Predictor predictor, List<Fence> fences, String... classes) {
    LabelEncoding label = new LabelEncoding("y\n;\\", Spelling.PLAIN, List.of(classes));
    double[] fills = new double[predictor.inputSize()];
    return new TableModel(
        new TableEncoding(encoding, label),
        new Deployment(predictor, encoding.slotNames(), fills, fences),
        0.5);
  }

  private static TableModel model(Encoding encoding, double... weights) {
    return model(encoding, new LinearPredictor(1, weights), List.of());
  }

  private static Encoding encoding(ColumnEncoding... columns) {
    return new Encoding(List.of(columns), MissingValues.USUAL);
  }

  private static LinearPredictor linear() {
    double[] weights = new Random(1).doubles(WIDTH, -1, 1).toArray();
    for (String date : List.of("day", "local", "moment")) {
      weights[at(date)] /= 1e5;
    }
    weights[at("Count")] /= 1e9;
    return new LinearPredictor(0.5, weights);
  }

  private static AdditivePredictor additive(long seed) {
    Random random = new Random(seed);
    Function<Integer, double[]> values = size -> random.doubles(size, -0.5, 0.5).toArray();
    List<Curve> curves = new ArrayList<>();
    for (String name : List.of("x", "Count", "single", "price", "smokes", "local weekday")) {
      double[] heights = values.apply(6);
      heights[2] = heights[3] = heights[1];
      curves.add(new Curve(TermInput.of(at(name)), new double[] {-1, 0, 0.1, 0.5, 2, 5}, heights));
    }
    for (String name : List.of("day", "local", "moment")) {
      double[] days = {45_000, 45_200.5, 45_400};
      double[] phases = {0, 0.3, 1};
      curves.add(new Curve(TermInput.of(at(name)), days, values.apply(3)));
      curves.add(new Curve(new TermInput(at(name), 1), phases, values.apply(3)));
      curves.add(new Curve(new TermInput(at(name), 365.2425), phases, values.apply(3)));
    }
    int odd = at("smokes is missing") + 1;
    List<LinearTerm> tables =
        List.of(
            new LinearTerm(at("x is missing"), values.apply(1)),
            new LinearTerm(at("moment is missing"), values.apply(1)),
            new LinearTerm(odd, values.apply(ODD_LEVELS.size() + 1)),
            new LinearTerm(at("code=10000000"), values.apply(4)));
    // Cells of the table lie exactly on these edges.
    PairTable.Side number = PairTable.Side.ofNumbers(TermInput.of(at("x")), -1, 0.1, 0.35);
    PairTable.Side day = PairTable.Side.ofNumbers(TermInput.of(at("day")), 45_000, 45_292);
    PairTable.Side hour = PairTable.Side.ofNumbers(new TermInput(at("local"), 1), 0.25, 0.5);
    PairTable.Side levels =
        PairTable.Side.ofCategories(odd, odd + 1, odd + 3, odd + ODD_LEVELS.size());
    List<PairTable> pairs =
        List.of(
            new PairTable(number, levels, values.apply(16)),
            new PairTable(levels, day, values.apply(12)),
            new PairTable(hour, number, values.apply(12)));
    return new AdditivePredictor(WIDTH, 0.1, curves, tables, pairs);
  }

  /** One term of each kind, because a database takes long to plan the SQL of many classes. */
  private static AdditivePredictor small(long seed) {
    AdditivePredictor all = additive(seed);
    return new AdditivePredictor(
        WIDTH,
        seed / 10.0,
        all.curves().subList(0, 1),
        all.linearTerms().subList(0, 1),
        all.pairs().subList(0, 1));
  }

  private static void assertAgrees(Warehouse warehouse, Predictor predictor, String... classes)
      throws Exception {
    TableModel model = model(ENCODING, predictor, FENCES, classes);
    assertAgrees(
        warehouse,
        SqlModel.of(model, warehouse.dialect()),
        TABLE,
        row -> model.score(ENCODING.names().stream().map(row::get).toArray()));
  }

  static void assertAgrees(
      Warehouse warehouse,
      String sql,
      List<Column> table,
      Function<Map<String, Object>, Prediction> scorer)
      throws Exception {
    List<Map<String, Object>> found = warehouse.query("SELECT " + sql + " FROM t", table, ROWS);
    assertThat(found).hasSize(ROWS);
    for (int row = 0; row < ROWS; row++) {
      Map<String, Object> cells = new HashMap<>();
      for (Column column : table) {
        cells.put(column.name(), column.cell(row));
      }
      Prediction prediction = scorer.apply(cells);
      Map<String, Double> expected = new HashMap<>();
      if (prediction.probabilities().size() > 2) {
        prediction.probabilities().forEach((name, p) -> expected.put("probability_" + name, p));
      } else {
        expected.put(found.get(row).keySet().iterator().next(), prediction.value());
      }
      assertThat(found.get(row)).containsOnlyKeys(expected.keySet());
      for (Map.Entry<String, Double> value : expected.entrySet()) {
        assertThat((Double) found.get(row).get(value.getKey()))
            .as("%s", cells)
            .isCloseTo(value.getValue(), within(1e-10));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void additiveModelsAgree(Warehouse warehouse) throws Exception {
    assertAgrees(warehouse, new ClippedPredictor(additive(1), 0, 1.0));
    assertAgrees(warehouse, new AdditiveClassifier(List.of(small(2))), "no", "yes");
    List<AdditivePredictor> logits = List.of(small(3), small(4), small(5));
    assertAgrees(warehouse, new AdditiveClassifier(logits), "a", "b\"`';\\", "c\nd");
  }

  @ParameterizedTest
  @EnumSource
  void linearModelsAgree(Warehouse warehouse) throws Exception {
    assertAgrees(warehouse, linear());
    double[] weights = new double[WIDTH];
    weights[at("x")] = 0.4;
    LinearPredictor ofX = new LinearPredictor(0.2, weights);
    assertAgrees(warehouse, ofX, "0", "1");
    assertAgrees(warehouse, new LogisticPredictor(List.of(ofX)), "no", "yes");
  }

  @ParameterizedTest
  @EnumSource
  void hugeLogOddsDoNotOverflow(Warehouse warehouse) throws Exception {
    List<LinearPredictor> logits =
        Stream.of(0.0, 900.0, -900.0).map(b -> new LinearPredictor(b, new double[WIDTH])).toList();
    assertAgrees(warehouse, new LogisticPredictor(logits), "a", "b", "c");
  }

  /** DuckDB's vector has more entries than its parser accepts in one sum. */
  @ParameterizedTest
  @EnumSource
  void vectorsAndStructsAgree(Warehouse warehouse) throws Exception {
    int size = warehouse == Warehouse.DUCKDB ? 1010 : 60;
    double[] fills = new Random(1).doubles(size).toArray();
    Encoding encoding =
        encoding(
            new VectorColumn("v", fills, new int[] {1}),
            new StructColumn("s", List.of("a;b", "c"), new double[] {0.2, 0.3}, new int[] {1}));
    TableModel model = model(encoding, new Random(2).doubles(size + 4).toArray());
    List<Double> vector = new ArrayList<>(IntStream.range(0, size).mapToObj(i -> i / 8.0).toList());
    vector.set(1, null);
    String entries = vector.toString().replaceAll("[\\[\\]]", "");
    String cells =
        switch (warehouse) {
          case SPARK -> "array(" + entries + ") AS v, named_struct('a;b', 2, 'c', 0D + NULL) AS s";
          case DUCKDB -> "[" + entries + "] AS v, {'a;b': 2, 'c': NULL::FLOAT8} AS s";
          case POSTGRESQL ->
              "ARRAY[" + entries + "] AS v, s FROM (SELECT 2 AS \"a;b\", NULL::FLOAT8 AS c) AS s";
        };
    String sql = SqlModel.of(model, warehouse.dialect()) + "AS p FROM (SELECT " + cells + ") AS u";
    assertThat((Double) warehouse.query("SELECT " + sql, TABLE, 0).get(0).get("p"))
        .isCloseTo(model.score(new Object[] {vector, Map.of("a;b", 2)}).value(), within(1e-8));
  }

  @Test
  void readsAsOneBlockForEachColumn() {
    Encoding encoding =
        encoding(number("age", null), category("ward", LevelKind.CATEGORY, List.of("a", "b")));
    Curve age = new Curve(TermInput.of(0), new double[] {20, 40, 50}, new double[] {-1, 4, 4});
    List<LinearTerm> tables =
        List.of(new LinearTerm(1, new double[] {3}), new LinearTerm(2, new double[] {1, -2, 0}));
    Predictor additive = new AdditivePredictor(5, 7, List.of(age), tables, List.of());
    assertThat(SqlModel.of(model(encoding, additive, List.of()), Dialect.ANSI))
        .contains(
            """
              -- age
              + CASE
                WHEN "age" IS NULL OR CAST("age" AS DOUBLE PRECISION) = 'NaN' THEN 2e0
                WHEN "age" < 20e0 THEN -1e0
                WHEN "age" < 40e0 THEN -1e0 + 0.25e0 * ("age" - 20e0)
                ELSE 4e0
              END
              -- ward
            """,
            """
                WHEN 'a' THEN 1e0
                WHEN 'b' THEN -2e0
                ELSE 0e0
              END
            """);
  }

  @Test
  void aColumnWithoutSqlIsRefusedByNameOnlyIfTheModelUsesIt() {
    for (ColumnEncoding column :
        List.of(
            new HashedColumn("notes", LevelKind.CATEGORY, new int[0], 2, true),
            new TagsColumn("notes", ",", List.of("a", "b"), new int[0]),
            category("notes", LevelKind.CATEGORY, List.of("[1,2]")),
            category("notes", LevelKind.CATEGORY, List.of("2024-01-31t18:00:00z")))) {
      Encoding encoding = encoding(column, new NumberColumn("age", 0));
      assertThat(SqlModel.of(model(encoding, 0, 0, 1), Dialect.ANSI)).doesNotContain("notes");
      assertThatThrownBy(() -> SqlModel.of(model(encoding, 0, 1, 1), Dialect.ANSI))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("Column 'notes'", "cannot be written as SQL");
    }
  }

  @Test
  void aNameThatSparkWouldSubstituteIsRefused() {
    TableModel model = model(encoding(new NumberColumn("${a}", 0)), 1);
    assertThat(SqlModel.of(model, Dialect.ANSI)).contains("\"${a}\"");
    assertThatThrownBy(() -> SqlModel.of(model, Dialect.SPARK)).hasMessageContaining("'${a}'");
  }

  @Test
  void otherKindsOfModelAreRefused() {
    Predictor other = new ExponentialPredictor(linear(), 9, 1, 0);
    assertThatThrownBy(() -> SqlModel.of(model(ENCODING, other, FENCES), Dialect.ANSI))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Only an additive, linear or logistic model");
  }
}
