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
 * Reads dates and times as day numbers: days since 30 December 1899, as in a spreadsheet. A time
 * with an offset is converted to UTC, and one without is taken to be in UTC. Some Java and Spark
 * types do not show whether a time originally had an offset, and {@link ZoneWarnings} warns about
 * those.
 */
public final class Dates {
  static final long UNIX_EPOCH_DAY = 25_569;

  private Dates() {}

  /**
   * Returns the day number of trimmed text, or NaN. {@code dayFirst} matters only for ambiguous
   * forms such as 01/02/2024.
   */
  public static double parse(String text, boolean dayFirst) {
    WrittenDate date = WrittenDate.of(text);
    return date == null ? Double.NaN : date.days(dayFirst, DateReading.USUAL);
  }

  /** Returns the day number of a date or timestamp object, or NaN for anything else. */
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

  /** Returns the instant that an object represents, or null if it does not represent one. */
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

  /**
   * Returns whether the cell is a {@code java.util.Date} that represents an instant. {@code
   * java.sql.Date} and {@code java.sql.Time} extend that class, but hold only a day or a time of
   * day.
   */
  static boolean isLegacyMoment(Object cell) {
    return cell instanceof java.util.Date
        && !(cell instanceof java.sql.Date || cell instanceof java.sql.Time);
  }

  /**
   * Returns whether a number may be a spreadsheet's day number. Only days from late 1905 to 2173
   * are accepted, so that a year such as 2024, or a date written as 202401 or 20240131, is not
   * mistaken for one.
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

  /** Formats a day number as year-month-day, without its time. */
  public static String format(double days) {
    return day(days).toString();
  }

  /**
   * Returns the date of a day number. It is clamped to the range of {@code LocalDate}, which a Unix
   * time in the wrong unit can exceed.
   */
  private static LocalDate day(double days) {
    double sinceEpoch = Math.floor(days) - UNIX_EPOCH_DAY;
    return LocalDate.ofEpochDay(
        Math.max(
            LocalDate.MIN.toEpochDay(), Math.min(LocalDate.MAX.toEpochDay(), (long) sinceEpoch)));
  }

  static double days(double unixSeconds) {
    return unixSeconds / 86_400 + UNIX_EPOCH_DAY;
  }

  /** Converts a day number to a fractional year, accurate to a day or two. */
  public static double year(double day) {
    return 1900 + (day - 2) / 365.2425;
  }
}
