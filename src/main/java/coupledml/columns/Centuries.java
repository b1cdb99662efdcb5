package coupledml.columns;

import coupledml.Finding;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.DateReading;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decides the century of a column's two-digit years, such as whether 1/31/34 is in 1934 or 2034.
 *
 * <p>The answer is a <em>window</em> of a hundred consecutive years, in which each two-digit year
 * occurs once. The usual window is 1950 to 2049. Another is chosen for dates of birth, or if the
 * usual one would put a date in the future.
 *
 * <p>For example, take a column with the years 34 to 99 and 00 to 03. They lie closest together as
 * 1934 to 2003, which leaves a <em>gap</em> of 30 unused two-digit years. The window extends that
 * span by half of the gap on each side, to 1919 to 2018. A year that first occurs at prediction is
 * then read in the century that puts it nearest to the training years.
 */
final class Centuries {
  private static final int CENTURY = 100;

  /**
   * A gap of fewer unused years than this may be due to chance, so it does not show where the dates
   * begin and end.
   */
  private static final int NARROWEST_GAP = 5;

  /**
   * Dates more than this many years in the future are doubtful, unless the column's name suggests
   * future dates.
   */
  private static final int NEAR_FUTURE = 10;

  private static final Pattern BIRTH =
      Pattern.compile("birth|born|dob(?![a-z])|bday|geb(urt|oren|oort)|naiss|na(s)?cim|nascita");

  /** Matches the names of columns whose dates may well lie in the future. */
  private static final Pattern FUTURE =
      Pattern.compile("expir|expect|matur|due|until|valid|renew|retire|deadline|(?<![a-z])end");

  /**
   * A chosen window.
   *
   * @param doubtful whether another window is plausible too, so that the user should be warned
   */
  record Choice(int firstYear, boolean doubtful) {}

  private static final Choice USUAL = new Choice(DateReading.USUAL.firstYear(), false);

  /** The earliest and the latest of a column's years, as one window reads them. */
  private record Span(int first, int last) {
    /** Returns how many of the hundred two-digit years lie outside the span. */
    int gap() {
      return CENTURY - (last - first + 1);
    }

    Span plus(int years) {
      return new Span(first + years, last + years);
    }

    /** Moves the span by whole centuries, to the latest position that is not in the future. */
    Span past(int thisYear) {
      return plus(CENTURY * Math.floorDiv(thisYear - last, CENTURY));
    }

    boolean includes2000() {
      return first < 2000 && last >= 2000;
    }

    /** Returns the window that has this span in its middle. */
    Choice centred(boolean doubtful) {
      return new Choice(first - gap() / 2, doubtful);
    }
  }

  private Centuries() {}

  /**
   * Returns the first year of the column's window, and adds a warning if the choice is doubtful.
   */
  static int firstYear(String column, ColumnProfile cells, List<Finding> warnings) {
    Choice choice = choose(column, cells.times.shortYears, Year.now(ZoneOffset.UTC).getValue());
    if (choice.doubtful()) {
      warnings.add(
          Finding.of(
                  "Column %s has two-digit years whose century is in doubt. They were read as years"
                      + " from %s to %s. If that is wrong, write the years with four digits.",
                  Cells.quote(column), choice.firstYear(), choice.firstYear() + CENTURY - 1)
              .about(Finding.Code.DOUBTFUL_CENTURY, column));
    }
    return choice.firstYear();
  }

  /** Chooses the window. {@code years} has a bit for each two-digit year that occurs. */
  static Choice choose(String column, BitSet years, int thisYear) {
    if (years.isEmpty()) {
      return USUAL;
    }
    String name = column.toLowerCase(Locale.ROOT);
    boolean ahead = FUTURE.matcher(name).find();
    Span usual = span(years, USUAL.firstYear());
    Span past = span(years, thisYear + 1 - CENTURY);
    Span shortest = shortestSpan(years);
    if (!ahead && BIRTH.matcher(name).find()) {
      return ofBirths(past, shortest, thisYear);
    } else if (usual.last <= thisYear) {
      return USUAL;
    } else if (shortest.gap() < NARROWEST_GAP) {
      // Hardly any two-digit year is unused, so only the name can suggest a window.
      return ahead ? new Choice(USUAL.firstYear(), true) : past.centred(true);
    }
    if (usual.gap() == shortest.gap()) {
      // The usual window already puts the years as close together as they can be.
      return new Choice(USUAL.firstYear(), !ahead && usual.last > thisYear + NEAR_FUTURE);
    } else if (shortest.includes2000()) {
      // The years run from the 1900s into the 2000s, as 34 to 03 do.
      return shortest.centred(!ahead && shortest.last > thisYear);
    }
    // Years such as 25 to 55 fit either century equally well, so the name decides.
    Span later = shortest.plus(CENTURY);
    return ahead ? later.centred(later.first > thisYear + NEAR_FUTURE) : shortest.centred(true);
  }

  /**
   * Chooses the window for dates of birth, which cannot lie in the future.
   *
   * @param past the years as read in the window that ends with this year
   * @param shortest the years as read so that they lie closest together
   */
  private static Choice ofBirths(Span past, Span shortest, int thisYear) {
    // Reading every year as at most this year can spread the births over almost a whole century. If
    // they lie clearly closer together in another window, use that one: the seemingly recent years
    // then belong to people who are about a hundred years old.
    Choice choice =
        past.gap() < NARROWEST_GAP && shortest.gap() >= NARROWEST_GAP
            ? shortest.past(thisYear).centred(!shortest.includes2000())
            : past.centred(past.gap() < NARROWEST_GAP);
    // If all the births are recent, their centred window reaches far into the future, and an adult
    // who is scored later would seem not yet born. So prefer the usual window if it contains the
    // births.
    return choice.firstYear() > USUAL.firstYear() && past.last < USUAL.firstYear() + CENTURY
        ? USUAL
        : choice;
  }

  /**
   * Returns the span of the years when they are read in the window that starts at {@code
   * firstYear}.
   */
  private static Span span(BitSet years, int firstYear) {
    DateReading reading = new DateReading(DateReading.Clock.UTC, firstYear);
    int[] full = years.stream().map(reading::fullYear).sorted().toArray();
    return new Span(full[0], full[full.length - 1]);
  }

  /**
   * Returns the span in which the years lie closest together. The same span fits every century, and
   * the one that starts in the 1900s is returned.
   */
  private static Span shortestSpan(BitSet years) {
    return IntStream.range(1900, 2000)
        .mapToObj(firstYear -> span(years, firstYear))
        .max(Comparator.comparingInt(Span::gap))
        .orElseThrow();
  }
}
