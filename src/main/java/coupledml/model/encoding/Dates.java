package coupledml.model.encoding;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times as days since 30 December 1899, the number that a spreadsheet holds for
 * them. A time with no offset is taken as UTC, and a moment is read in UTC. {@link ZoneWarnings}
 * covers the types that blur the two.
 */
public final class Dates {
  static final long UNIX_EPOCH_DAY = 25_569;

  private Dates() {}

  /** The value of trimmed text, or NaN. {@code dayFirst} settles only forms such as 01/02/2024. */
  public static double parse(String text, boolean dayFirst) {
    WrittenDate date = WrittenDate.of(text);
    return date == null ? Double.NaN : date.days(dayFirst, DateReading.USUAL);
  }

  /** The value of a date or time object, or NaN for anything else. */
  public static double of(Object cell) {
    if (cell instanceof java.sql.Date date) {
      return of(date.toLocalDate());
    } else if (cell instanceof LocalDate date) {
      return of(date.atStartOfDay());
    } else if (cell instanceof LocalDateTime time) {
      return of(time.toInstant(ZoneOffset.UTC));
    }
    Instant moment = moment(cell);
    return moment == null ? Double.NaN : days(moment.toEpochMilli() / 1e3);
  }

  /** The moment that an object stands for, or null if it is no moment. */
  static @Nullable Instant moment(Object cell) {
    if (cell instanceof Instant instant) {
      return instant;
    } else if (cell instanceof OffsetDateTime time) {
      return time.toInstant();
    } else if (cell instanceof ZonedDateTime time) {
      return time.toInstant();
    } else if (cell instanceof Calendar calendar) {
      return calendar.toInstant();
    }
    return isLegacyMoment(cell) ? ((java.util.Date) cell).toInstant() : null;
  }

  /** JDBC's day and time of day extend {@code java.util.Date} too, but are not moments. */
  static boolean isLegacyMoment(Object cell) {
    return cell instanceof java.util.Date
        && !(cell instanceof java.sql.Date || cell instanceof java.sql.Time);
  }

  /**
   * Whether a number may be a spreadsheet's date. The bounds, late 1905 and 2173, keep out years
   * and forms such as 202401 and 20240131.
   */
  public static boolean isDayNumber(double value) {
    return value > 2100 && value < 100_000;
  }

  /** Whether a day number is the first or last day of a month. */
  public static boolean boundsMonth(double days) {
    if (Double.isNaN(days)) {
      return false;
    }
    LocalDate day = day(days);
    return day.getDayOfMonth() == 1 || day.getDayOfMonth() == day.lengthOfMonth();
  }

  /** The day of a day number as year-month-day. */
  public static String format(double days) {
    return day(days).toString();
  }

  /** A Unix time in the wrong unit can lie beyond the calendar, and then takes its end. */
  private static LocalDate day(double days) {
    double sinceEpoch = Math.floor(days) - UNIX_EPOCH_DAY;
    return LocalDate.ofEpochDay(
        Math.max(
            LocalDate.MIN.toEpochDay(), Math.min(LocalDate.MAX.toEpochDay(), (long) sinceEpoch)));
  }

  static double days(double unixSeconds) {
    return unixSeconds / 86_400 + UNIX_EPOCH_DAY;
  }

  /** A day number as a year with a fraction, good to a day or two. */
  public static double year(double day) {
    return 1900 + (day - 2) / 365.2425;
  }
}
