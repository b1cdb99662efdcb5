package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import coupledml.model.dialect.Dialect;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.PointColumn;
import coupledml.model.graph.Graph;
import coupledml.testing.Onnx;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A point in one cell becomes its two coordinates, in Java and in ONNX alike. */
class PointsTest {
  private static final PointColumn COLUMN =
      new PointColumn(
          "at", List.of("latitude", "longitude"), new double[] {1, 2}, new int[] {0, 1});
  private static final MissingValues MISSING = new MissingValues(List.of("unknown"));

  private static final Map<List<Double>, List<String>> SPELLINGS =
      Map.of(
          List.of(40.71, -74.01, 0.0, 0.0),
          List.of(
              "(40.71, -74.01)",
              "40.71,-74.01",
              " [ 40.71 ,-74.01 ] ",
              "40.71 -74.01",
              "(+40.71 , -74.010)",
              "(40,71; -74,01)",
              "40,71;-74,01",
              "(40,71, -74,01)",
              "POINT (-74.01 40.71)",
              "point(-74,01 40,71)",
              "SRID=4326;POINT(-74.01  40.71)"),
          List.of(51.0, -1.5e-5, 0.0, 0.0),
          List.of("(51, -1.5e-05)", "[51. -15E-6]", "(51;-0,000015)", "51, -1,5E-5"),
          List.of(40.0, 71.0, 0.0, 0.0),
          List.of("(40,71)"),
          List.of(
              Double.parseDouble("-33.868819700000004"),
              Double.parseDouble("151.20929550000002"),
              0.0,
              0.0),
          List.of("(-33.868819700000004, 151.20929550000002)"),
          List.of(1.0, 2.0, 1.0, 1.0),
          List.of("", "n/a", " Unknown", "POINT EMPTY"));

  private static double[] inJava(String cell) {
    return new Encoding(List.of(COLUMN), MISSING).encode(new Object[] {cell}).toArray();
  }

  private static double[] inOnnx(List<String> cells, int feature) throws OrtException {
    Graph graph = new Graph();
    graph.output("out", graph.columns(COLUMN.export(graph, MISSING), feature), Graph.DOUBLE, 1);
    String[][] input = cells.stream().map(cell -> new String[] {cell}).toArray(String[][]::new);
    return Onnx.run(graph.toModel(), Map.of("at", input), "out");
  }

  @Test
  void everySpellingGivesTheSameFeaturesByBothRoutes() throws OrtException {
    SPELLINGS.forEach(
        (features, cells) ->
            cells.forEach(
                cell ->
                    assertThat(inJava(cell))
                        .as(cell)
                        .containsExactly(features.toArray(Double[]::new))));
    List<String> all = SPELLINGS.values().stream().flatMap(List::stream).toList();
    for (int feature : IntStream.range(0, COLUMN.width()).toArray()) {
      assertThat(inOnnx(all, feature))
          .containsExactly(
              all.stream().mapToDouble(cell -> inJava(cell)[feature]).toArray(), within(1e-11));
    }
  }

  @Test
  void otherTextIsRefusedByBothRoutesAndTheColumnBySql() {
    for (String cell : List.of("40.7N, 74.0W", "(18.5, 25.0]", "(1.5, 2.5, 3.5)", "40.7")) {
      assertThatThrownBy(() -> inJava(cell)).hasMessageContainingAll("'at'", cell, "not a point");
      assertThatThrownBy(() -> inOnnx(List.of(cell), 0)).isInstanceOf(OrtException.class);
    }
    assertThatThrownBy(() -> COLUMN.sql(Dialect.ANSI, MISSING)).hasMessageContaining("'at' (point");
  }

  @Test
  void expandReadsPointsButNotOtherPairs() {
    String pair = "concat('(', 40 + id / 400, ', ', -74 + id % 7 / 8, ')')";
    Fitted fitted =
        Fitted.of(
            true,
            pair + " AS a",
            "concat('POINT (', -74 + id % 7 / 8, ' ', 40 + id / 400, ')') AS b",
            "concat('POINT (', 987000 + id, ' ', 210000 + id % 7, ')') AS projected",
            "concat('(', id % 3, '.5, 9.5)') AS few",
            "concat('(', id % 30, ', 9)') AS whole",
            "IF(id = 7, 'at sea', " + pair + ") AS stray");
    assertThat(fitted.readings())
        .isEqualTo(
            Map.of(
                "a",
                "point: latitude and longitude",
                "b",
                "point: latitude and longitude",
                "projected",
                "point: first and second",
                "few",
                "3 categories",
                "whole",
                "30 categories"));
    List<ColumnEncoding> columns = fitted.encoding().columns();
    assertThat(columns.get(0))
        .usingRecursiveComparison()
        .ignoringFields("name")
        .isEqualTo(columns.get(1));
    assertThat(((PointColumn) columns.get(0)).fills()[0]).isCloseTo(40 + 149.5 / 400, within(1e-9));
    assertThat(fitted.warnings())
        .singleElement()
        .asString()
        .contains("'stray'", "'at sea' among points", "--missing");
    assertThat(Fitted.of(false, pair + " AS a", "id AS b").readings()).containsOnlyKeys("b");
  }
}
