package coupledml.model.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.VectorColumn;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearPredictor;
import coupledml.testing.Onnx;
import coupledml.testing.SharedSpark;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the export of every released model in onnxruntime, against what {@code predict} wrote. */
class OnnxModelTest {

  @ParameterizedTest
  @MethodSource("coupledml.model.ReleasedModelsTest#modelsOfPlainColumns")
  void agreesWithPredict(Path folder) throws OrtException {
    TableModel model = SavedModel.read(new LocalFolder(folder)).model();
    List<Row> rows =
        SharedSpark.get()
            .read()
            .option("header", true)
            .csv(folder.resolve("scored.csv").toString())
            .na()
            .fill("")
            .collectAsList();
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> inputs = new HashMap<>();
    for (ColumnEncoding column : model.encoding().features().columns()) {
      Stream<String> cells = rows.stream().map(row -> row.<String>getAs(column.name()));
      Object values =
          !(column instanceof ScalarColumn scalar)
              ? cells.map(cell -> new String[] {cell}).toArray(String[][]::new)
              : cells
                  .map(cell -> new double[] {cell.isEmpty() ? Double.NaN : scalar.valueOf(cell)})
                  .toArray(double[][]::new);
      inputs.put(column.name(), OnnxTensor.createTensor(runtime, values));
    }
    boolean classes = !model.encoding().label().classes().isEmpty();
    try (OrtSession session = runtime.createSession(OnnxModel.of(model));
        OrtSession.Result result = session.run(inputs)) {
      double[][] numbers =
          (double[][]) result.get(classes ? "probability" : "prediction").orElseThrow().getValue();
      assertThat(Arrays.stream(numbers).mapToDouble(row -> row[row.length - 1]).toArray())
          .containsExactly(
              rows.stream()
                  .mapToDouble(row -> Double.parseDouble(row.getString(row.length() - 1)))
                  .toArray(),
              within(1e-6));
      if (classes) {
        assertThat(
                Arrays.stream((String[][]) result.get("prediction").orElseThrow().getValue())
                    .map(row -> row[0]))
            .isEqualTo(rows.stream().map(row -> row.<String>getAs("prediction")).toList());
      }
    }
  }

  @Test
  void aTwoValuedCategoryTakesEveryWordForYesAndNo() throws OrtException {
    CategoryColumn member =
        new CategoryColumn(
            "member", LevelKind.CATEGORY, List.of("no", "yes"), new int[0], List.of());
    TableModel model =
        new TableModel(
            new TableEncoding(
                new Encoding(List.of(member), MissingValues.USUAL),
                new LabelEncoding("y", Spelling.PLAIN, List.of())),
            new Deployment(
                new LinearPredictor(0, new double[] {-1, 1}),
                member.slotNames(),
                new double[2],
                List.of()),
            TableModel.EVEN_ODDS);
    String[][] cells = {{"True"}, {"y"}, {"1"}, {"FALSE"}, {"N"}, {"0"}, {"maybe"}};
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession session = runtime.createSession(OnnxModel.of(model));
        OnnxTensor input = OnnxTensor.createTensor(runtime, cells);
        OrtSession.Result result = session.run(Map.of("member", input))) {
      assertThat((double[][]) result.get("prediction").orElseThrow().getValue())
          .isDeepEqualTo(new double[][] {{1}, {1}, {1}, {-1}, {-1}, {-1}, {0}});
    }
  }

  /** Random coefficients, so that every feature counts. */
  private static void assertExports(ColumnEncoding column, Object[] cells, Object input)
      throws OrtException {
    double[] coefficients = new Random(0).doubles(column.width(), 1, 2).toArray();
    TableModel model =
        new TableModel(
            new TableEncoding(
                new Encoding(List.of(column), new MissingValues(List.of("-"))),
                new LabelEncoding("y", Spelling.PLAIN, List.of())),
            new Deployment(
                new LinearPredictor(0, coefficients),
                column.slotNames(),
                new double[column.width()],
                List.of()),
            TableModel.EVEN_ODDS);
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession session = runtime.createSession(OnnxModel.of(model));
        OnnxTensor tensor = OnnxTensor.createTensor(runtime, input);
        OrtSession.Result result = session.run(Map.of(column.name(), tensor))) {
      double[][] found = (double[][]) result.get(0).getValue();
      for (int i = 0; i < cells.length; i++) {
        assertThat(found[i][0])
            .as("%s", cells[i])
            .isCloseTo(model.score(new Object[] {cells[i]}).value(), within(1e-8));
      }
    }
  }

  @Test
  void tagsMatchWholeInAnyCaseAndSpelling() throws OrtException {
    String[] cells = {
      "a",
      "A | c++ ",
      "ab|É",
      "xa|cc",
      "a.b|a|a",
      "axb",
      "",
      " NA ",
      "na|a",
      "-",
      "|",
      "[]",
      "['a', 'é']",
      "[\"men's\",\"c++\"]",
      "['ab' 'a.b']"
    };
    assertExports(
        new TagsColumn(
            "t", "|", List.of("a", "a.b", "ab", "c++", "men's", "na", "s", "é"), new int[1]),
        cells,
        Arrays.stream(cells).map(cell -> new String[] {cell}).toArray(String[][]::new));
  }

  @Test
  void aTimestampHasTheSameSlotsAtEveryHour() throws OrtException {
    Double[] days =
        Stream.concat(
                Stream.of(Double.NaN), Stream.iterate(45_000.0, day -> day + 37 / 24.0).limit(500))
            .toArray(Double[]::new);
    assertExports(
        new TimestampColumn(
            "t",
            Spelling.PLAIN,
            new double[] {45_100.3},
            new int[1],
            null,
            List.of(TimestampColumn.Cycle.values())),
        days,
        Arrays.stream(days).map(day -> new double[] {day}).toArray(double[][]::new));
  }

  /** A kept teacher has such a column when a privileged vector had missing entries. */
  @Test
  void aVectorKeepsItsMissingValueIndicators() throws OrtException {
    Encoding encoding =
        new Encoding(
            List.of(new VectorColumn("v", new double[] {1, 2}, new int[] {1})),
            MissingValues.USUAL);
    TableModel model =
        new TableModel(
            new TableEncoding(encoding, new LabelEncoding("y", Spelling.PLAIN, List.of())),
            new Deployment(
                new LinearPredictor(0, new double[] {1, 10, 100}),
                encoding.slotNames(),
                new double[3],
                List.of()),
            TableModel.EVEN_ODDS);

    assertThat(
            Onnx.run(
                OnnxModel.of(model),
                Map.of("v", new double[][] {{3, 4}, {3, Double.NaN}}),
                "prediction"))
        .containsExactly(43, 123);
  }
}
