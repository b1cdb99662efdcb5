package coupledml.model.encoding;

import org.jspecify.annotations.Nullable;

/** A date, as a number of days. */
public record DateColumn(
    String name, Spelling spelling, double[] fills, int[] flagged, @Nullable ValueRange range)
    implements DayColumn {

  @Override
  public DateColumn spelled(Spelling other) {
    return new DateColumn(name, other, fills, flagged, range);
  }
}
