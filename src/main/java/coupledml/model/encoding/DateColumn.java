package coupledml.model.encoding;

import org.jspecify.annotations.Nullable;

/** A date, as a number of days. */
public record DateColumn(
    String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements ScalarColumn {

  @Override
  public DateColumn spelled(Spelling other) {
    return new DateColumn(name, other, fills, flagged, range);
  }

  @Override
  public double valueOf(Object cell) {
    return checked(spelling.date(cell), cell, "date");
  }

  @Override
  public String format(double value) {
    return Dates.format(value);
  }

  @Override
  public String describe() {
    return !spelling.known()
        ? "date"
        : spelling.dayFirst() ? "date, day first" : "date, month first";
  }
}
