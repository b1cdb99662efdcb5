package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.encoding.DateReading;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CenturiesTest {
  private static final int THIS_YEAR = 2026;

  private static Centuries.Choice choose(String column, IntStream years) {
    BitSet twoDigits = new BitSet();
    years.forEach(year -> twoDigits.set(year % 100));
    return Centuries.choose(column, twoDigits, THIS_YEAR);
  }

  private static int read(Centuries.Choice choice, int year) {
    return new DateReading(DateReading.Clock.UTC, choice.firstYear()).fullYear(year % 100);
  }

  @ParameterizedTest
  @CsvSource({
    "born, 1934, 2003, false",
    "DOB, 1912, 2003, false",
    "date_of_birth, 1930, 1945, false",
    "Geburtsdatum, 1950, 2026, false",
    "birthDate, 1920, 1945, true",
    "birthDate, 1927, 2026, true",
    "expected_birth, 2025, 2027, false",
    "built, 1934, 2003, false",
    "built, 1934, 1995, true",
    "built, 1927, 2026, true",
    "ordered, 1995, 2026, false",
    "ordered, 2020, 2028, false",
    "event, 2030, 2045, true",
    "expiry, 2030, 2045, false",
    "maturity, 2025, 2056, false",
    "maturity, 1998, 2056, false",
  })
  void everyYearIsReadBack(String column, int first, int last, boolean doubtful) {
    Centuries.Choice choice = choose(column, IntStream.rangeClosed(first, last));
    for (int year = first; year <= last; year++) {
      assertThat(read(choice, year)).isEqualTo(year);
    }
    assertThat(choice.doubtful()).isEqualTo(doubtful);
  }

  @Test
  void theYearsNextToThoseOfTrainingAreReadBackToo() {
    Centuries.Choice adults = choose("born", IntStream.rangeClosed(1950, 2003));
    assertThat(IntStream.of(1935, 2015).map(year -> read(adults, year)))
        .containsExactly(1935, 2015);
    Centuries.Choice children = choose("born", IntStream.rangeClosed(2015, 2026));
    assertThat(IntStream.of(1965, 2030).map(year -> read(children, year)))
        .containsExactly(1965, 2030);
  }

  @Test
  void twoGenerationsLieInThePastAlthoughTheGapBetweenThemIsTheWidest() {
    Centuries.Choice choice = choose("dob", IntStream.of(1935, 1940, 2015, 2020));
    assertThat(IntStream.of(1935, 2020).map(year -> read(choice, year)))
        .containsExactly(1935, 2020);
  }
}
