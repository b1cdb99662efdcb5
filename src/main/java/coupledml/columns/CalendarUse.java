package coupledml.columns;

import coupledml.model.encoding.Dates;
import coupledml.model.encoding.TimestampColumn.Cycle;
import coupledml.model.encoding.ValueRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Tracks how a column's dates vary, in order to choose its calendar cycles. */
final class CalendarUse implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double MINUTE = 1.0 / (24 * 60);
  private static final double WEEK = 7;

  /**
   * The season is added only if the dates span a year and a half. Over less, it cannot be told from
   * the trend.
   */
  private static final double DAYS_FOR_SEASON = 548;

  private double earliestTime = 1;
  private double latestTime;
  private boolean withinMonths;

  /** Adds a date as read month first and as read day first. A reading that is invalid is NaN. */
  void add(double monthFirst, double dayFirst) {
    double days = Double.isNaN(monthFirst) ? dayFirst : monthFirst;
    earliestTime = Math.min(earliestTime, days - Math.floor(days));
    latestTime = Math.max(latestTime, days - Math.floor(days));
    withinMonths = withinMonths || !(Dates.boundsMonth(monthFirst) || Dates.boundsMonth(dayFirst));
  }

  void merge(CalendarUse other) {
    earliestTime = Math.min(earliestTime, other.earliestTime);
    latestTime = Math.max(latestTime, other.latestTime);
    withinMonths |= other.withinMonths;
  }

  /**
   * Returns the cycles worth encoding. The weekday is left out if every date is the first or last
   * of a month, since such dates stand for whole months.
   */
  List<Cycle> cycles(ValueRange range) {
    double span = range.most() - range.least();
    List<Cycle> cycles = new ArrayList<>();
    if (latestTime - earliestTime > MINUTE) {
      cycles.add(Cycle.HOUR);
    }
    if (withinMonths && span >= WEEK) {
      cycles.add(Cycle.WEEKDAY);
    }
    if (span >= DAYS_FOR_SEASON) {
      cycles.add(Cycle.SEASON);
    }
    return cycles;
  }
}
