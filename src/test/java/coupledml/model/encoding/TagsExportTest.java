package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearPredictor;
import coupledml.testing.Onnx;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TagsExportTest {
  private static final List<String> TAGS =
      List.of(
          "İzmir",
          "ırmak",
          "cafe\u0301",
          "cafe",
          "ΟΔΟΣ",
          "οδοσ",
          "Vi\u00EA\u0323t",
          "한글",
          "\u212Bs",
          "Straße",
          "miſt",
          "mist",
          "ガス",
          "a\r\nb",
          "c++",
          "\uF900",
          "z\u0301\u0302\u0303\u0304\u0305");

  @Test
  void onnxFindsATagInTheSameSpellingsAsTheScorer() throws Exception {
    List<String> levels = TAGS.stream().map(Cells::key).sorted().toList();
    Encoding encoding =
        new Encoding(List.of(new TagsColumn("tags", ";", levels, new int[0])), MissingValues.USUAL);
    double[] weights = IntStream.range(0, levels.size()).mapToDouble(bit -> 1 << bit).toArray();
    TableModel model =
        new TableModel(
            new TableEncoding(encoding, LabelEncoding.UNKNOWN),
            new Deployment(
                new LinearPredictor(0, weights),
                encoding.slotNames(),
                new double[weights.length],
                List.of(),
                null,
                null),
            TableModel.EVEN_ODDS);
    List<String> cells =
        TAGS.stream()
            .flatMap(
                tag -> Stream.of(tag, tag.toUpperCase(Locale.ROOT), tag.toLowerCase(Locale.ROOT)))
            .flatMap(
                tag ->
                    Stream.concat(
                        Stream.of(tag),
                        Stream.of(Normalizer.Form.values())
                            .map(form -> Normalizer.normalize(tag, form))))
            .flatMap(
                tag -> Stream.of(tag, "x;\uFEFF" + tag + "\u200B\u001F ;y", "['x', '" + tag + "']"))
            .distinct()
            .toList();
    double[] scores =
        Onnx.run(
            OnnxModel.of(model),
            Map.of(
                "tags", cells.stream().map(cell -> new String[] {cell}).toArray(String[][]::new)),
            "prediction");
    assertThat(
            IntStream.range(0, cells.size())
                .filter(i -> scores[i] != model.score(new Object[] {cells.get(i)}).value())
                .mapToObj(cells::get))
        .isEmpty();
  }
}
