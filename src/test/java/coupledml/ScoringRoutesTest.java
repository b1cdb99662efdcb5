package coupledml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import coupledml.GeneratedColumn.WithOffset;
import coupledml.job.FrameModel;
import coupledml.model.Scorer;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.CoupledLinearRegression;
import coupledml.testing.Cli;
import coupledml.testing.Onnx;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * A row gets the same score by every route, in a time zone that is not UTC. The models are linear
 * and fitted to noise, so every feature has a weight of its own and a misread cell changes the
 * score.
 *
 * <p>A new kind of column is an entry of {@link GeneratedColumn#ALL}, and a new route is a method
 * marked {@link Route}.
 */
class ScoringRoutesTest {
  private static final SparkSession SPARK = SharedSpark.get();
  private static final String SESSION_ZONE = "spark.sql.session.timeZone";
  private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
  private static final TimeZone MACHINE_ZONE = TimeZone.getDefault();

  @TempDir static Path folder;
  private static List<Case> cases;

  /** A method that scores a case's rows in order, or returns null if it cannot take its columns. */
  @Retention(RetentionPolicy.RUNTIME)
  private @interface Route {}

  /** A saved model with its training rows, and the rows to score. */
  private record Case(
      String name,
      List<GeneratedColumn> columns,
      List<Map<String, Object>> training,
      List<Map<String, Object>> rows) {
    static Case of(String name, Stream<GeneratedColumn> kinds) {
      List<GeneratedColumn> columns = kinds.toList();
      Random random = new Random(28);
      return new Case(
          name, columns, draw(columns, 300, 0, random), draw(columns, 400, 0.1, random));
    }

    Path model() {
      return folder.resolve(name);
    }

    Path file(String ending) {
      return folder.resolve(name + "-" + ending);
    }

    Path pipeline() {
      return Files.exists(model().resolve("model")) ? model().resolve("model") : model();
    }

    Dataset<Row> frame(List<Map<String, Object>> values) {
      StructType schema =
          new StructType().add("w", DataTypes.DoubleType).add("y", DataTypes.DoubleType);
      for (GeneratedColumn column : columns) {
        schema = schema.add(column.name(), column.type());
      }
      StructType all = schema;
      return SPARK
          .createDataFrame(values.stream().map(row -> sparkRow(row, all)).toList(), all)
          .coalesce(1);
    }
  }

  private static List<Map<String, Object>> draw(
      List<GeneratedColumn> columns, int count, double unseenShare, Random random) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Map<String, Object> row = new HashMap<>();
      row.put("w", random.nextGaussian());
      row.put("y", random.nextGaussian());
      for (GeneratedColumn column : columns) {
        Object value =
            random.nextDouble() < unseenShare ? column.unseen() : column.usual().apply(random);
        row.put(column.name(), random.nextDouble() < 0.1 ? null : value);
      }
      rows.add(row);
    }
    return rows;
  }

  private static Row sparkRow(Map<?, ?> values, StructType schema) {
    return RowFactory.create(
        Arrays.stream(schema.fields())
            .map(
                field ->
                    field.dataType() instanceof StructType inner
                            && values.get(field.name()) instanceof Map<?, ?> parts
                        ? sparkRow(parts, inner)
                        : values.get(field.name()))
            .toArray());
  }

  /**
   * One model has the further readings and suits ONNX; the other has the plain ones and suits CSV.
   */
  @BeforeAll
  static void train() throws IOException {
    SPARK.conf().set(SESSION_ZONE, ZONE.getId());
    TimeZone.setDefault(TimeZone.getTimeZone(ZONE));

    Case expanded =
        Case.of("expanded", GeneratedColumn.ALL.stream().filter(kind -> kind.onnx() != null));
    PipelineStage[] stages = {
      new ColumnEncoder()
          .setInputCols(
              expanded.columns().stream().map(GeneratedColumn::name).toArray(String[]::new))
          .setCategoricalCols(
              GeneratedColumn.names(expanded.columns(), GeneratedColumn.CATEGORICAL).split(","))
          .setLocalTimeCols(
              GeneratedColumn.names(expanded.columns(), GeneratedColumn.LOCAL_TIME).split(","))
          .setExpand(true),
      new CoupledLinearRegression()
          .setLabelCol("y")
          .setPrivilegedCols("w")
          .setMethod("labeledOnly")
          .setNumFolds(0)
          .setAlphaF(0.01)
    };
    new Pipeline()
        .setStages(stages)
        .fit(expanded.frame(expanded.training()))
        .save(expanded.model().toString());

    Case plain = Case.of("plain", GeneratedColumn.ALL.stream().filter(kind -> !kind.isVector()));
    plain.frame(plain.training()).write().parquet(plain.file("training").toString());
    Cli.ok(
        "train --label y --privileged w --method labeled-only --folds 0 --alpha-f 0.01",
        GeneratedColumn.CATEGORICAL,
        GeneratedColumn.names(plain.columns(), GeneratedColumn.CATEGORICAL),
        GeneratedColumn.TEXT,
        GeneratedColumn.names(plain.columns(), GeneratedColumn.TEXT),
        GeneratedColumn.LOCAL_TIME,
        GeneratedColumn.names(plain.columns(), GeneratedColumn.LOCAL_TIME),
        "--data",
        plain.file("training"),
        "--out",
        plain.model());
    cases = List.of(expanded, plain);
  }

  @AfterAll
  static void restoreTheZones() {
    TimeZone.setDefault(MACHINE_ZONE);
    SPARK.conf().unset(SESSION_ZONE);
  }

  @TestFactory
  Stream<DynamicTest> everyRouteAgreesWithTheScorer() {
    return Arrays.stream(ScoringRoutesTest.class.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(Route.class))
        .sorted(Comparator.comparing(Method::getName))
        .map(route -> dynamicTest(route.getName(), () -> check(route)));
  }

  private static void check(Method route) throws ReflectiveOperationException {
    int taken = 0;
    for (Case each : cases) {
      if (route.invoke(null, each) instanceof double[] scores) {
        taken++;
        double[] expected = score(each, value -> value);
        assertThat(scores).hasSameSizeAs(expected);
        for (int i = 0; i < scores.length; i++) {
          assertThat(scores[i])
              .as("%s, %s model, row %s", route.getName(), each.name(), each.rows().get(i))
              .isCloseTo(expected[i], within(1e-9));
        }
      }
    }
    assertThat(taken).isPositive();
  }

  /** The routes would also agree on a column that was left out. */
  @Test
  void theModelsReadEveryColumnAndHaveEveryKindOfEncoding() {
    List<String> kinds = new ArrayList<>();
    for (Case each : cases) {
      assertThat(Scorer.load(each.model()).columns())
          .hasSameElementsAs(each.columns().stream().map(GeneratedColumn::name).toList());
      SavedModel.read(new LocalFolder(each.model()))
          .model()
          .encoding()
          .features()
          .columns()
          .forEach(column -> kinds.add(column.getClass().getSimpleName().replace("Column", "")));
    }
    assertThat(kinds)
        .contains(
            "Number",
            "Unit",
            "Date",
            "Timestamp",
            "TimeOfDay",
            "Category",
            "Hashed",
            "Tags",
            "Struct",
            "Point",
            "Text",
            "Vector");
  }

  /** They would agree, too, if every route took a category of training for an unseen one. */
  @Test
  void theRowsOfTrainingAreFamiliar() {
    for (Case each : cases) {
      Scorer scorer = Scorer.load(each.model());
      assertThat(
              each.training().stream()
                  .flatMap(row -> scorer.warnings(row).stream())
                  .distinct()
                  .limit(5))
          .isEmpty();
    }
  }

  @Route
  static double[] csvFile(Case of) throws IOException {
    if (of.columns().stream().anyMatch(GeneratedColumn::isVector)) {
      return null;
    }
    List<String> lines = new ArrayList<>();
    lines.add(of.columns().stream().map(GeneratedColumn::name).collect(Collectors.joining(",")));
    for (Map<String, Object> row : of.rows()) {
      lines.add(
          of.columns().stream()
              .map(
                  column ->
                      row.get(column.name()) == null
                          ? ""
                          : column.text().apply(row.get(column.name())))
              .map(text -> '"' + text.replace("\"", "\"\"") + '"')
              .collect(Collectors.joining(",")));
    }
    return predict(of, Files.write(of.file("rows.csv"), lines));
  }

  @Route
  static double[] jsonFile(Case of) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Map<String, Object> row : of.rows()) {
      JsonObject json = new JsonObject();
      for (GeneratedColumn column : of.columns()) {
        Object value = row.get(column.name());
        if (value != null) {
          String text = column.text().apply(value);
          boolean nested = value instanceof List || value instanceof Map;
          json.add(column.name(), nested ? JsonParser.parseString(text) : new JsonPrimitive(text));
        }
      }
      lines.add(json.toString());
    }
    return predict(of, Files.write(of.file("rows.jsonl"), lines));
  }

  @Route
  static double[] parquetFile(Case of) {
    of.frame(of.rows()).write().parquet(of.file("rows.parquet").toString());
    return predict(of, of.file("rows.parquet"));
  }

  @Route
  static double[] catalogTable(Case of) {
    of.frame(of.rows()).write().option("path", of.file("table").toString()).saveAsTable("routes");
    try {
      return predict(of, "table:routes");
    } finally {
      SPARK.sql("DROP TABLE routes");
    }
  }

  @Route
  static double[] sparkFrame(Case of) {
    return predictions(
        FrameModel.load(SPARK, of.model().toString()).predict(of.frame(of.rows()), "{}"));
  }

  @Route
  static double[] savedPipeline(Case of) {
    return predictions(PipelineModel.load(of.pipeline().toString()).transform(of.frame(of.rows())));
  }

  @Route
  static double[] scorerWithJdbcClasses(Case of) {
    Random random = new Random(10);
    return score(
        of,
        value ->
            value instanceof Instant moment
                ? List.of(
                        Timestamp.from(moment),
                        java.util.Date.from(moment),
                        moment.atZone(ZONE),
                        moment.atOffset(ZoneOffset.ofHours(9)))
                    .get(random.nextInt(4))
                : value instanceof LocalDate day
                    ? java.sql.Date.valueOf(day)
                    : value instanceof List<?> list ? list.toArray() : value);
  }

  @Route
  static double[] onnx(Case of) throws Exception {
    if (of.columns().stream().anyMatch(column -> column.onnx() == null)) {
      return null;
    }
    Map<String, Object> inputs = new HashMap<>();
    for (GeneratedColumn column : of.columns()) {
      List<Object> cells =
          of.rows().stream().map(row -> column.onnx().apply(row.get(column.name()))).toList();
      if (cells.get(0) instanceof WithOffset) {
        List<WithOffset> times = cells.stream().map(WithOffset.class::cast).toList();
        inputs.put(
            column.name(),
            times.stream().map(time -> new double[] {time.days()}).toArray(double[][]::new));
        inputs.put(
            column.name() + " offset",
            times.stream().map(time -> new double[] {time.minutes()}).toArray(double[][]::new));
        continue;
      }
      inputs.put(
          column.name(),
          cells.get(0) instanceof String
              ? cells.stream().map(text -> new String[] {(String) text}).toArray(String[][]::new)
              : cells.toArray(double[][]::new));
    }
    return Onnx.run(Scorer.load(of.model()).toOnnx(), inputs, "prediction");
  }

  private static double[] score(Case of, UnaryOperator<Object> convert) {
    Scorer scorer = Scorer.load(of.model());
    return of.rows().stream()
        .mapToDouble(
            row -> {
              Map<String, Object> converted = new HashMap<>(row);
              converted.replaceAll((name, value) -> convert.apply(value));
              return scorer.score(converted).value();
            })
        .toArray();
  }

  private static double[] predict(Case of, Object data) {
    Path scored = of.file("scored.csv");
    Cli.ok("predict --overwrite --model", of.model(), "--data", data, "--out", scored);
    return Cli.lastColumn(scored);
  }

  private static double[] predictions(Dataset<Row> scored) {
    return scored.select("prediction").collectAsList().stream()
        .mapToDouble(row -> row.getDouble(0))
        .toArray();
  }
}
