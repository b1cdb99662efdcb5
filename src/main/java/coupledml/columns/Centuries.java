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
 * Chooses the window of a hundred years in which a column's two-digit years are read.
 *
 * <p>The years 00 to 99 form a circle, and choosing a window means cutting that circle somewhere.
 * Most columns leave a wide gap of unused years. The cut goes through the middle of that gap, so a
 * new two-digit year is read as the full year nearest to the training years. The column's name is
 * used to judge whether its dates may lie in the future.
 */
final class Centuries {
  private static final int CENTURY = 100;

  /** A gap of fewer years than this may be due to chance. */
  private static final int NARROWEST_GAP = 5;

  /**
   * Dates more than this many years in the future are doubtful, unless the column's name suggests
   * future dates.
   */
  private static final int NEAR_FUTURE = 10;

  private static final Pattern BIRTH =
      Pattern.compile("birth|born|dob(?![a-z])|bday|geb(urt|oren|oort)|naiss|na(s)?cim|nascita");
  private static final Pattern FUTURE =
      Pattern.compile("expir|expect|matur|due|until|valid|renew|retire|deadline|(?<![a-z])end");

  /** The first year of the window, and whether another window would be as plausible. */
  record Choice(int firstYear, boolean doubtful) {}

  private static final Choice USUAL = new Choice(DateReading.USUAL.firstYear(), false);

  /** The years from {@code first} to {@code last}, which the column's years span. */
  private record Span(int first, int last) {
    /** Returns how many of the hundred two-digit years lie outside the span. */
    int gap() {
      return CENTURY - (last - first + 1);
    }

    Span plus(int years) {
      return new Span(first + years, last + years);
    }

    /**
     * Shifts the span by whole centuries, to the latest position in which it does not extend past
     * this year.
     */
    Span past(int thisYear) {
      return plus(CENTURY * Math.floorDiv(thisYear - last, CENTURY));
    }

    boolean includes2000() {
      return first < 2000 && last >= 2000;
    }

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
      return ahead ? new Choice(USUAL.firstYear(), true) : past.centred(true);
    }
    if (usual.gap() == shortest.gap()) {
      return new Choice(USUAL.firstYear(), !ahead && usual.last > thisYear + NEAR_FUTURE);
    } else if (shortest.includes2000()) {
      return shortest.centred(!ahead && shortest.last > thisYear);
    }
    Span later = shortest.plus(CENTURY);
    return ahead ? later.centred(later.first > thisYear + NEAR_FUTURE) : shortest.centred(true);
  }

  private static Choice ofBirths(Span past, Span shortest, int thisYear) {
    // If there is no gap around the present year, the years just before it may belong to people who
    // are nearly a hundred years old.
    Choice choice =
        past.gap() < NARROWEST_GAP && shortest.gap() >= NARROWEST_GAP
            ? shortest.past(thisYear).centred(!shortest.includes2000())
            : past.centred(past.gap() < NARROWEST_GAP);
    // Prefer the usual window if it fits. Otherwise a model trained on children could read an
    // adult's birth year as in the future.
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

  /** The span that leaves the widest gap. It starts in the 1900s. */
  private static Span shortestSpan(BitSet years) {
    return IntStream.range(1900, 2000)
        .mapToObj(firstYear -> span(years, firstYear))
        .max(Comparator.comparingInt(Span::gap))
        .orElseThrow();
  }
}
