package coupledml.columns;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearPredictor;
import coupledml.spark.ColumnEncoder;
import coupledml.spark.FittedEncodings;
import coupledml.testing.SharedSpark;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommonLevelsTest {
  private static Encoding encode(int rows, int parts, String code, boolean expand) {
    return FittedEncodings.of(
        new ColumnEncoder()
            .setInputCols("code", "id")
            .setExpand(expand)
            .fit(SharedSpark.get().range(0, rows, 1, parts).withColumn("code", expr(code))));
  }

  @Test
  void theCommonestAreListedWhateverThePartitioning() {
    // 3,000 levels of ten rows each, among 60,000 of one.
    String code = "IF(id % 3 = 0, concat('Common', id % 9000), concat('rare', id))";
    Encoding encoding = encode(90_000, 1, code, true);
    CategoryColumn column = (CategoryColumn) encoding.columns().get(0);
    assertThat(column.levels()).hasSize(3000).allMatch(level -> level.startsWith("common"));
    assertThat(encode(90_000, 5, code, true).slotNames()).isEqualTo(encoding.slotNames());
    assertThat(IntStream.range(0, 30).mapToObj(i -> encoding.warning(0, "rare" + (3 * i + 1))))
        .allMatch(Optional::isEmpty);
  }

  @Test
  void atMostTwentyThousandAreListed() {
    // The first 3,000 of 21,000 levels have four rows, and the others three.
    Encoding encoding = encode(66_000, 2, "concat('z', id % 21000)", true);
    CategoryColumn column = (CategoryColumn) encoding.columns().get(0);
    assertThat(column.levels()).hasSize(20_000);
    assertThat(IntStream.range(0, 3000)).allMatch(i -> column.levelOf("z" + i) >= 0);
    assertThat(column.partial()).isTrue();
  }

  @Test
  void aListedColumnExportsAndWarnsOfTheUnseen() throws OrtException {
    String code = "concat('Zip', id % 1500)";
    assertThat(encode(3000, 2, code, false).columns().get(0)).isInstanceOf(HashedColumn.class);
    Encoding zips =
        new Encoding(encode(4500, 2, code, true).columns().subList(0, 1), MissingValues.USUAL);
    assertThat(zips.warning(0, "Zip1499")).isEmpty();
    assertThat(zips.warning(0, "Zip1500")).isPresent();
    double[] prices =
        zips.slotNames().stream()
            .mapToDouble(feature -> Double.parseDouble(feature.substring("code=zip".length())))
            .toArray();
    TableModel model =
        new TableModel(
            new TableEncoding(zips, LabelEncoding.UNKNOWN),
            new Deployment(
                new LinearPredictor(0, prices), zips.slotNames(), new double[1500], List.of()),
            TableModel.EVEN_ODDS);
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession session = runtime.createSession(OnnxModel.of(model));
        OnnxTensor input =
            OnnxTensor.createTensor(runtime, new String[][] {{"Zip7"}, {"ZIP1499"}, {"Zip1500"}});
        OrtSession.Result result = session.run(Map.of("code", input))) {
      assertThat((double[][]) result.get("prediction").orElseThrow().getValue())
          .isDeepEqualTo(new double[][] {{7}, {1499}, {0}});
    }
  }

  @Test
  void rareValuesStayUnlessNearlyAllAreUniqueOrTheyAreNotes() {
    // The first rows share a value, so that each column has a category that can be stored.
    assertThat(encode(200, 1, "concat('z', IF(id < 10, 0, id % 180))", true).names())
        .contains("code");
    assertThat(encode(200, 1, "concat('z', IF(id < 3, 0, id % 195))", true).names())
        .doesNotContain("code");
    assertThat(encode(200, 1, "concat(repeat('so ', 9), IF(id < 10, 0, id % 180))", true).names())
        .doesNotContain("code");
  }
}
