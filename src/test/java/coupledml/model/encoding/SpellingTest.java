package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,234.5|false|1234.5",
        "1.234,5|true|1234.5",
        "1 234,5|true|1234.5",
        "1'234.5|false|1234.5",
        "(12.5)|false|-12.5",
        "12-|false|-12",
        "−3|false|-3",
        "１２|false|12",
        "-$1,200|false|-1200",
        "12,5 €|true|12.5",
        "7.1%|false|0.071",
        "3.38e-005|false|3.38e-5",
        "+.5|false|0.5",
        "1,234|true|1.234",
        "1,234|false|1234",
        "1,23|false|NaN",
        "0.123|true|NaN",
        "1d|false|NaN",
        "0x1F|false|NaN",
        "1e|false|NaN",
        "-|false|NaN",
        "12 kg|false|NaN",
        "31.01.2024|true|NaN",
        "-Inf|false|-Infinity",
        "1e999|false|Infinity",
        "info|false|NaN",
        "10³|false|NaN"
      })
  void numbers(String text, boolean decimalComma, double expected) {
    assertThat(Double.valueOf(Numbers.parse(text, decimalComma)))
        .isEqualTo(Double.valueOf(expected));
  }

  @Property(tries = 2000, seed = "1")
  void theFastPathRoundsAsTheJdkDoes(
      @ForAll long digits, @ForAll @net.jqwik.api.constraints.IntRange(max = 14) int scale) {
    String text = BigDecimal.valueOf(digits % 1_000_000_000_000_000L, scale).toPlainString();
    assertThat(Numbers.parse(text, false)).isEqualTo(Double.parseDouble(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31",
        "2024/1/31",
        "31.01.2024",
        "31/01/24",
        "1/31/2024",
        "31 Jan 2024",
        "31-JAN-24",
        "January 31st, 2024",
        "Wed, 31 Jan 2024 00:00:00 GMT",
        "2024-01-31T01:00:00+01:00",
        "1/31/2024 12:00 AM"
      })
  void datesAreSpreadsheetDayNumbers(String text) {
    assertThat(Spelling.PLAIN.date(text))
        .isEqualTo(45_322)
        .isEqualTo(Dates.of(LocalDate.of(2024, 1, 31)));
  }

  @Test
  void doubtfulDatesAreNotGuessed() {
    assertThat(Spelling.PLAIN.date("2023-02-29")).isNaN();
    assertThat(Spelling.PLAIN.date("1.2.10")).isNaN();
    assertThat(new Spelling(false, true, true).date("01/02/2024")).isEqualTo(45_323);
    assertThatThrownBy(() -> Spelling.PLAIN.date("01/02/2024"))
        .hasMessageContaining("day or the month");
  }

  @Test
  void yesAndNoAreReadOnlyInATwoValuedColumn() {
    CategoryColumn codes =
        new CategoryColumn("c", LevelKind.CODE, List.of("0", "1"), new int[0], List.of());
    assertThat(Stream.of("No", "Y", true, "2").map(codes::levelOf)).containsExactly(0, 1, 1, -1);
    assertThat(
            new CategoryColumn("c", LevelKind.CATEGORY, List.of("m", "n"), new int[0], List.of())
                .levelOf("no"))
        .isNegative();
    NumberColumn withoutRange = new NumberColumn("c", 0.4);
    assertThat(Stream.of("YES", "n").map(withoutRange::valueOf)).containsExactly(1.0, 0.0);
    for (NumberColumn other :
        List.of(
            new NumberColumn(
                "c",
                Spelling.PLAIN,
                new double[] {0.4},
                new int[0],
                new ValueRange(0, 1, -3, 4, false)),
            new NumberColumn("c", 40))) {
      assertThatThrownBy(() -> other.valueOf("yes")).hasMessageContaining("not a number");
    }
  }

  @Test
  void missingMarkersMatchNumbersInAnySpelling() {
    MissingValues missing = new MissingValues(List.of("-200", "none"));
    assertThat(
            Stream.of(
                    " ",
                    "na",
                    "N/A",
                    "NaN",
                    "NULL",
                    "?",
                    "-200.0",
                    "-200,0",
                    -200,
                    "None",
                    Double.NaN)
                .map(missing::present))
        .containsOnlyNulls();
    assertThat(missing.present(" 200 ")).isEqualTo("200");
  }

  @Test
  void longNumbersRoundAsTheJdkDoesAlsoNearATie() {
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-8, 20));
      BigDecimal tie = new BigDecimal(value).add(new BigDecimal(Math.ulp(value) / 2));
      String text = tie.round(new MathContext(random.nextInt(15, 21))).toPlainString();
      assertThat(Numbers.parse(text, false)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.234",
        "12.000",
        "999.999",
        "0.123",
        "01.234",
        "1234.567",
        ".123",
        "1,2.345",
        "1.23a"
      })
  void oneThousandsMarkIsReadAsTheGrammarReadsIt(String text) {
    // Only the grammar reads a plus sign and brackets.
    assertThat(List.of(Numbers.parse(text, true), Numbers.parse("-" + text, true)))
        .containsExactly(Numbers.parse("+" + text, true), Numbers.parse("(" + text + ")", true));
  }
}
