package coupledml.model.encoding;

import coupledml.model.encoding.TimestampColumn.Cycle;
import coupledml.model.graph.Graph;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A time of day without a date. Its features are the hours since midnight, an optional
 * missing-value indicator, and the sine and cosine of the time. Its ONNX input is text, as in
 * earlier releases, which read such a column as categories.
 */
public record TimeOfDayColumn(
    String name, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements ScalarColumn {
  private static final double HOURS = 24;

  @Override
  public Spelling spelling() {
    return Spelling.PLAIN;
  }

  @Override
  public TimeOfDayColumn spelled(Spelling other) {
    return this;
  }

  @Override
  public int width() {
    return 3 + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return Stream.concat(
            Stream.of(name, name + " is missing").limit(1 + flagged.length),
            Cycle.HOUR.featureNames(name).stream())
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.NUMBERS, 1, width() - 1);
  }

  @Override
  public double valueOf(Object cell) {
    return checked(TimesOfDay.hours(cell), cell, "time of day");
  }

  @Override
  public String format(double value) {
    return TimesOfDay.format(value);
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      return ScalarColumn.super.write(null, row);
    }
    double hours = valueOf(cell);
    row.set(0, hours);
    Waves.write(hours / HOURS, row, 1 + flagged.length);
    return true;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    String hours = TimesOfDay.export(graph, graph.input(name, Graph.STRING, 1), missing);
    String turns =
        graph.node("Div", graph.withIndicators(hours, fills, new int[0]), graph.row(HOURS));
    String waves =
        graph.node(
            "Where",
            graph.node("Equal", hours, hours),
            Waves.export(graph, turns),
            graph.row(0, 0));
    return graph.concat(List.of(graph.withIndicators(hours, fills, flagged), waves));
  }

  @Override
  public String describe() {
    return "time of day, in hours";
  }
}
