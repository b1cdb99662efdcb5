package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.model.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Points point in one cell}, whose features are those of a struct of its two coordinates.
 * Its ONNX input is text, as it would be for a column of categories.
 *
 * @param fields the names of the coordinates
 * @param flagged {0, 1} if each coordinate has an indicator for a missing cell
 */
public record PointColumn(String name, List<String> fields, double[] fills, int[] flagged)
    implements ColumnEncoding {
  private StructColumn asStruct() {
    return new StructColumn(name, fields, fills, flagged);
  }

  @Override
  public int width() {
    return fills.length + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return asStruct().slotNames();
  }

  @Override
  public List<Block> blocks() {
    return asStruct().blocks();
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    return new VectorColumn(name, fills, flagged)
        .write(cell == null ? null : coordinates(cell), row);
  }

  private double[] coordinates(Object cell) {
    double[] point = Points.parse(cell);
    if (point == null) {
      throw BadInputException.of(
          "Column %s holds %s, which is not a point such as (40.71, -74.01) or POINT (-74.01"
              + " 40.71). Correct it%s.",
          Cells.quote(name), Cells.quote(cell), MissingValues.OR_DECLARE);
    }
    return point;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    String point = Points.export(graph, graph.input(name, Graph.STRING, 1), missing);
    return graph.withIndicators(point, fills, flagged);
  }

  @Override
  public String describe() {
    return "point: " + String.join(" and ", fields);
  }
}
