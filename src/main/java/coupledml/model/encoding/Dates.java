package coupledml.model.encoding;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times as days since 30 December 1899, the number that a spreadsheet holds for
 * them. A time with no offset is taken as UTC, and a moment is read in UTC. {@link ZoneWarnings}
 * covers the types that blur the two.
 */
public final class Dates {
  private static final long UNIX_EPOCH_DAY = 25_569;
  private static final int LAST_SHORT_YEAR_OF_THIS_CENTURY = 49;
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?"
              + " )?(?<first>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,"
              + " ]{1,2}(?<second>\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,"
              + " ]{1,2}(?<third>\\d{1,4})(?:(?:T|,?"
              + " )(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<seconds>\\d\\d(?:\\.\\d{1,9})?))?"
              + " ?(?<half>[ap]m)? ?(?:Z|UTC|GMT|(?<offset>[-+]\\d\\d(?::?\\d\\d)?))?)?");

  private Dates() {}

  /** The value of trimmed text, or NaN. {@code dayFirst} settles only forms such as 01/02/2024. */
  public static double parse(String text, boolean dayFirst) {
    if (text.length() < 6 || text.length() > 48 || text.chars().noneMatch(Character::isDigit)) {
      return Double.NaN;
    }
    Matcher parts = DATE.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    try {
      LocalDate date = date(parts, dayFirst);
      return date == null ? Double.NaN : days(date.toEpochDay() * 86_400 + secondOfDay(parts));
    } catch (DateTimeException | NumberFormatException noSuchDate) {
      return Double.NaN;
    }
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
    LocalDate day = LocalDate.ofEpochDay((long) Math.floor(days) - UNIX_EPOCH_DAY);
    return day.getDayOfMonth() == 1 || day.getDayOfMonth() == day.lengthOfMonth();
  }

  /** The day of a day number as year-month-day. */
  public static String format(double days) {
    return LocalDate.ofEpochDay((long) Math.floor(days) - UNIX_EPOCH_DAY).toString();
  }

  private static double days(double unixSeconds) {
    return unixSeconds / 86_400 + UNIX_EPOCH_DAY;
  }

  /** The day number of a date in SQL. It rounds as {@link #days} does, so bins agree at an edge. */
  static FeatureSql.Numeric sql(Dialect dialect, String column, double fill) {
    String cell = dialect.identifier(column);
    String days = "(" + dialect.epochSeconds(cell) + " / 86400 + " + UNIX_EPOCH_DAY + ")";
    return new FeatureSql.Numeric(days, true, cell + " IS NULL", fill);
  }

  private static @Nullable LocalDate date(Matcher parts, boolean dayFirst) {
    String first = parts.group("first");
    String second = parts.group("second");
    String third = parts.group("third");
    boolean firstIsName = Character.isLetter(first.charAt(0));
    if (!firstIsName && first.length() == 4) {
      return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(third));
    }
    // 1.2.10 is more often a version or a section than a date.
    boolean likeVersion = parts.group().contains(".") && parts.group().length() < 8;
    if (third.length() % 2 != 0 || likeVersion) {
      return null;
    }
    int year = Integer.parseInt(third);
    if (third.length() == 2) {
      year += year <= LAST_SHORT_YEAR_OF_THIS_CENTURY ? 2000 : 1900;
    }
    boolean dayLeads = Character.isLetter(second.charAt(0)) || (dayFirst && !firstIsName);
    return LocalDate.of(
        year, month(dayLeads ? second : first), Integer.parseInt(dayLeads ? first : second));
  }

  private static int month(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    for (int i = 0; i < MONTHS.size(); i++) {
      if (MONTHS.get(i).startsWith(lower)) {
        return i + 1;
      }
    }
    return Integer.parseInt(text);
  }

  private static double secondOfDay(Matcher parts) {
    if (parts.group("hour") == null) {
      return 0;
    }
    int hour = Integer.parseInt(parts.group("hour"));
    if (parts.group("half") != null) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("pm") ? 12 : 0);
    }
    double seconds =
        parts.group("seconds") == null ? 0 : Double.parseDouble(parts.group("seconds"));
    int offset =
        parts.group("offset") == null ? 0 : ZoneOffset.of(parts.group("offset")).getTotalSeconds();
    return LocalTime.of(hour, Integer.parseInt(parts.group("minute"))).toSecondOfDay()
        + seconds
        - offset;
  }

  /** A day number as a year with a fraction, good to a day or two. */
  public static double year(double day) {
    return 1900 + (day - 2) / 365.2425;
  }
}
