package coupledml.model.encoding;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The parsed parts of a text that looks like a date. The column's conventions decide which part is
 * the day, the month and the year.
 */
public final class WrittenDate {
  private static final int SHORTEST = 6;
  private static final int LONGEST = 100;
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
  private static final String DAY =
      "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
          + "(?<first>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}"
          + "(?<second>\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}"
          + "(?<third>\\d{1,4})";
  private static final String TIME =
      "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<seconds>\\d\\d(?:\\.\\d{1,9})?))?"
          + " ?(?<half>[ap]m)?";
  private static final String ZONE =
      " ?(?:(?<utc>Z|UTC|GMT)|(?<offset>[-+]\\d\\d(?::?\\d\\d)?)"
          + "|(?<prefixed>(?:UTC|GMT)[-+]\\d\\d?(?::?\\d\\d)?))?"
          + "(?<name> ?[\\[(]?"
          + ZoneNames.PATTERN
          + "[\\])]?)??";
  private static final Pattern DATE =
      Pattern.compile("(?i)" + DAY + "(?:(?:T|,? )" + TIME + ZONE + ")?");

  private final Matcher parts;

  private WrittenDate(Matcher parts) {
    this.parts = parts;
  }

  /** The parts of trimmed text, or null if it has another form. */
  public static @Nullable WrittenDate of(String text) {
    if (text.length() < SHORTEST
        || text.length() > LONGEST
        || text.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    String plain = Cells.plainSpaces(text);
    Matcher parts = DATE.matcher(plain);
    WrittenDate date = parts.matches() ? new WrittenDate(parts) : null;
    // A no-break space is accepted only in a date that ends in a zone's name. Earlier releases read
    // any other date with such a space as a category, and those columns must not change their type.
    return date != null && (plain.equals(text) || date.hasZoneName()) ? date : null;
  }

  /** Whether it ends in a zone's name, such as EST or UTC+2. Only its local time is then read. */
  public boolean hasZoneName() {
    return parts.group("name") != null || parts.group("prefixed") != null;
  }

  /**
   * The offset from UTC in seconds, if it has one.
   *
   * @throws DateTimeException if no zone has that offset
   */
  public OptionalInt offset() {
    String offset = parts.group("offset");
    if (offset != null) {
      return OptionalInt.of(ZoneOffset.of(offset).getTotalSeconds());
    }
    return parts.group("utc") == null ? OptionalInt.empty() : OptionalInt.of(0);
  }

  /** The year, if it has only two digits. */
  public OptionalInt shortYear() {
    String third = parts.group("third");
    return startsWithYear() || third.length() != 2
        ? OptionalInt.empty()
        : OptionalInt.of(Integer.parseInt(third));
  }

  /**
   * Returns the day number, or NaN. {@code dayFirst} matters only for ambiguous forms such as
   * 01/02/2024.
   */
  public double days(boolean dayFirst, DateReading reading) {
    if (hasZoneName() && !reading.isLocal()) {
      return Double.NaN;
    }
    try {
      LocalDate date = date(dayFirst, reading);
      int offset = offset().orElse(0);
      return date == null
          ? Double.NaN
          : Dates.days(
              date.toEpochDay() * 86_400 + (secondOfDay() - (reading.isLocal() ? 0 : offset)));
    } catch (DateTimeException | NumberFormatException noSuchDate) {
      return Double.NaN;
    }
  }

  private boolean startsWithYear() {
    String first = parts.group("first");
    return first.length() == 4 && !isName(first);
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private @Nullable LocalDate date(boolean dayFirst, DateReading reading) {
    String first = parts.group("first");
    String second = parts.group("second");
    String third = parts.group("third");
    if (startsWithYear()) {
      return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(third));
    }
    // 1.2.10 is more often a version or a section than a date.
    boolean likeVersion = parts.group().contains(".") && parts.group().length() < 8;
    if (third.length() % 2 != 0 || likeVersion) {
      return null;
    }
    int year = Integer.parseInt(third);
    boolean dayLeads = isName(second) || (dayFirst && !isName(first));
    return LocalDate.of(
        third.length() == 2 ? reading.fullYear(year) : year,
        month(dayLeads ? second : first),
        Integer.parseInt(dayLeads ? first : second));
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

  private double secondOfDay() {
    if (parts.group("hour") == null) {
      return 0;
    }
    int hour = Integer.parseInt(parts.group("hour"));
    if (parts.group("half") != null) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("pm") ? 12 : 0);
    }
    double seconds =
        parts.group("seconds") == null ? 0 : Double.parseDouble(parts.group("seconds"));
    return LocalTime.of(hour, Integer.parseInt(parts.group("minute"))).toSecondOfDay() + seconds;
  }
}
