package coupledml.columns;

import coupledml.io.table.TableRow;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.TimesOfDay;
import coupledml.model.encoding.WrittenDate;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Tracks the time zones, two-digit years and times of day in a column's cells. */
final class TimeCells implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int HOUR = 3600;

  /** The two-digit years that occur. */
  final BitSet shortYears = new BitSet(0);

  long withZoneName;
  long timesOfDay;
  double latestHour;

  /** The first cell that is no date, with or without a zone's name. */
  @Nullable LocatedCell notDate;

  @Nullable LocatedCell notTimeOfDay;

  private int leastOffset = Integer.MAX_VALUE;
  private int mostOffset = Integer.MIN_VALUE;

  /** Takes a text that is a date in at least one order of day and month. */
  void addDate(WrittenDate date, String text, TableRow row) {
    withZoneName += date.hasZoneName() ? 1 : 0;
    date.shortYear().ifPresent(shortYears::set);
    date.offset()
        .ifPresent(
            offset -> {
              leastOffset = Math.min(leastOffset, offset);
              mostOffset = Math.max(mostOffset, offset);
            });
    notTimeOfDay = notTimeOfDay == null ? LocatedCell.of(text, row) : notTimeOfDay;
  }

  void addNumber(Object cell, TableRow row) {
    notDate = notDate == null ? LocatedCell.of(cell, row) : notDate;
    notTimeOfDay = notTimeOfDay == null ? LocatedCell.of(cell, row) : notTimeOfDay;
  }

  /** Takes any other cell. */
  void add(Object cell, TableRow row) {
    if (notDate == null && Double.isNaN(Dates.of(cell))) {
      notDate = LocatedCell.of(cell, row);
    }
    double hours = TimesOfDay.hours(cell);
    if (!Double.isNaN(hours)) {
      timesOfDay++;
      latestHour = Math.max(latestHour, hours);
    } else if (notTimeOfDay == null) {
      notTimeOfDay = LocatedCell.of(cell, row);
    }
  }

  void merge(TimeCells other) {
    shortYears.or(other.shortYears);
    withZoneName += other.withZoneName;
    timesOfDay += other.timesOfDay;
    latestHour = Math.max(latestHour, other.latestHour);
    notDate = LocatedCell.earlier(notDate, other.notDate);
    notTimeOfDay = LocatedCell.earlier(notTimeOfDay, other.notTimeOfDay);
    leastOffset = Math.min(leastOffset, other.leastOffset);
    mostOffset = Math.max(mostOffset, other.mostOffset);
  }

  /** Whether no cell has been counted. */
  boolean isEmpty() {
    return withZoneName == 0 && timesOfDay == 0;
  }

  /**
   * Returns whether the offsets differ by more than the one hour that daylight saving time
   * explains.
   */
  boolean hasSeveralZones() {
    return (long) mostOffset - leastOffset > HOUR;
  }
}
