package coupledml.columns;

import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.ValueRange;

/** Summarises a column of dates or times under a reading that the profile did not compute. */
final class ValueSummary implements CellSummary<ValueSummary> {
  private static final long serialVersionUID = 1L;

  final ExactSum sum = new ExactSum();
  final Extremes extremes = new Extremes();
  final CalendarUse calendar = new CalendarUse();
  private final ScalarColumn reader;

  /** Asks for the values that {@code reader} finds in the cells. */
  record Source(ScalarColumn reader) implements Request<ValueSummary> {
    @Override
    public String name() {
      return reader.name();
    }

    @Override
    public ValueSummary empty() {
      return new ValueSummary(reader);
    }
  }

  ValueSummary(ScalarColumn reader) {
    this.reader = reader;
  }

  @Override
  public void add(Object cell) {
    double value = reader.valueOf(cell);
    sum.add(value);
    extremes.add(value);
    if (reader instanceof DayColumn) {
      calendar.add(value, value);
    }
  }

  @Override
  public ValueSummary merge(ValueSummary other) {
    sum.merge(other.sum);
    extremes.merge(other.extremes);
    calendar.merge(other.calendar);
    return this;
  }

  double[] fills() {
    return new double[] {extremes.meanWithoutStrays(sum)};
  }

  ValueRange range() {
    return ValueRange.of(extremes, false);
  }
}
