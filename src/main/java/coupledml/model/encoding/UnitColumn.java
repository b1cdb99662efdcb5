package coupledml.model.encoding;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column of numbers in one unit, such as 81.3 kg. A cell may omit the unit, but a cell with a
 * different unit is refused.
 */
public record UnitColumn(
    String name,
    Spelling spelling,
    double[] fills,
    int[] flagged,
    @Nullable ValueRange range,
    String unit)
    implements ScalarColumn {
  /** The units that {@link Numbers} would read as part of a number. */
  private static final Pattern SIGN = Pattern.compile("[%\\p{Sc}]");

  @Override
  public UnitColumn spelled(Spelling other) {
    return new UnitColumn(name, other, fills, flagged, range, unit);
  }

  @Override
  public double valueOf(Object cell) {
    Object amount = cell;
    if (cell instanceof String text) {
      Quantity quantity = Double.isNaN(spelling.number(text)) ? Quantity.of(text) : null;
      if (quantity == null ? SIGN.matcher(text).find() : !hasUnit(quantity.unit())) {
        throw Quantity.otherUnit(name, unit, Cells.quote(cell));
      }
      amount = quantity == null ? text : quantity.amount();
    }
    return checked(spelling.number(amount), cell, "number");
  }

  public boolean hasUnit(String other) {
    return unit.equals(other) || Quantity.key(unit).equals(Quantity.key(other));
  }

  @Override
  public String format(double value) {
    return Numbers.brief(value) + " " + unit;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return new NumberColumn(name, spelling, fills, flagged, range).export(graph, missing);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    return new NumberColumn(name, spelling, fills, flagged, range).sql(dialect, missing);
  }

  @Override
  public String describe() {
    return "number in " + unit;
  }
}
