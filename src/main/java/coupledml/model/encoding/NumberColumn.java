package coupledml.model.encoding;

import coupledml.model.graph.Graph;
import org.jspecify.annotations.Nullable;

/** A number. */
public record NumberColumn(
    String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements ScalarColumn {

  /** In the plain spelling, without an indicator or a range. */
  public NumberColumn(String name, double fill) {
    this(name, Spelling.PLAIN, new double[] {fill}, new int[0], null);
  }

  @Override
  public NumberColumn spelled(Spelling other) {
    return new NumberColumn(name, other, fills, flagged, range);
  }

  /** Whether this is a column of 0 and 1. Without a recorded range, only its mean can tell. */
  public boolean isBinary() {
    return range == null ? fills[0] >= 0 && fills[0] <= 1 : range.binary();
  }

  @Override
  public double valueOf(Object cell) {
    double value = spelling.number(cell);
    return checked(
        Double.isNaN(value) && isBinary() ? Spelling.yesOrNo(cell) : value, cell, "number");
  }

  @Override
  public String format(double value) {
    return Numbers.brief(value);
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return graph.flaggedInput(
        name,
        fills,
        flagged,
        missing.extra().stream()
            .mapToDouble(Spelling.PLAIN::number)
            .filter(marker -> !Double.isNaN(marker))
            .toArray());
  }

  @Override
  public String describe() {
    return spelling.decimalComma() ? "number with a decimal comma" : "number";
  }
}
