package coupledml.columns;

import coupledml.math.Extremes;
import coupledml.model.encoding.DateReading.Clock;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.Spelling;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises a column of Unix times by its name and its range. */
final class UnixTimes {
  /**
   * The Unix times, in seconds, of the start of 1980 and of 2100. The range in one unit is far from
   * the range in the next, so the unit is unambiguous.
   */
  private static final double EARLIEST = 315_532_800;

  private static final double LATEST = 4_102_444_800.0;

  /**
   * Matches a name that suggests a time. Names are lower-cased first, so a word may begin anywhere,
   * as in createdAt.
   */
  private static final Pattern NAME =
      Pattern.compile(
          "(time|stamp|date|epoch|unix|created|updated|modified|ed_?(at|on)|[ _.-]at"
              + "|(?<![a-z])(ts|dt|utc))(utc|[mnu]?s|sec|secs|seconds|millis)?(?![a-z])");

  /**
   * Matches a date with an hour. 2023050114 means 14:00 on 1 May 2023, although it is also a
   * plausible number of seconds.
   */
  private static final Pattern DATE_AND_HOUR =
      Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])([0-2]\\d|3[01])([01]\\d|2[0-4])");

  private UnixTimes() {}

  static boolean isName(String column) {
    return NAME.matcher(column.toLowerCase(Locale.ROOT)).find();
  }

  /** Returns the unit in which all cells, apart from a few outliers, are plausible times. */
  static Optional<Clock> clock(String column, ColumnProfile cells) {
    if (!isName(column) || cells.present == 0 || cells.numbers.count < cells.present) {
      return Optional.empty();
    }
    Extremes values =
        cells.extremes(CellKind.NUMBER, new Spelling(cells.numbers.onlyOther != null, false, true));
    if (!values.anyMatch(value -> !DATE_AND_HOUR.matcher(Numbers.format(value)).matches())) {
      return Optional.empty();
    }
    return Arrays.stream(Clock.values())
        .filter(clock -> values.end(-1) >= EARLIEST * clock.ticksPerSecond())
        .filter(clock -> clock.ticksPerSecond() > 0)
        .filter(clock -> values.end(1) < LATEST * clock.ticksPerSecond())
        .findFirst();
  }
}
