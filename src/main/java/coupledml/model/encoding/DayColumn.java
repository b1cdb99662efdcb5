package coupledml.model.encoding;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import java.util.List;

/** A column of dates, whose first feature is the day number. */
public interface DayColumn extends ScalarColumn {
  /**
   * A date counts as well past the training dates if it is later than all of them by more than
   * LATE_DAYS, and by more than LATE_SHARE of their span.
   */
  double LATE_DAYS = 30;

  double LATE_SHARE = 0.1;

  DateReading reading();

  @Override
  default List<Block> blocks() {
    return Block.of(name(), Block.Kind.TIME, 1, width() - 1);
  }

  @Override
  default double valueOf(Object cell) {
    return checked(reading().days(name(), cell, spelling()), cell, "date");
  }

  @Override
  default String format(double value) {
    return Dates.format(value);
  }

  @Override
  default String describe() {
    return reading().describe(spelling());
  }

  @Override
  default boolean isUnfamiliarValue(double days) {
    return ScalarColumn.super.isUnfamiliarValue(days) || isLate(days);
  }

  private boolean isLate(double days) {
    ValueRange range = range();
    return range != null
        && days - range.most() > Math.max(LATE_DAYS, LATE_SHARE * (range.most() - range.least()));
  }

  @Override
  default Finding unfamiliarWarning(Object example, String which) {
    ValueRange range = requireNonNull(range());
    double days = valueOf(example);
    if (range.isFar(days)) {
      return Finding.of(
              "%s%s",
              unfamiliarWarning(which),
              (isLate(days) ? " If the date is right, train again with later rows." : ""))
          .about(Finding.Code.UNFAMILIAR_VALUE, name());
    }
    return Finding.of(
            "Column %s holds a date well past those of training (%s to %s)%s. The error on later"
                + " dates may be above the held-out error. Train again with later rows.",
            Cells.quote(name()), format(range.least()), format(range.most()), which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }
}
