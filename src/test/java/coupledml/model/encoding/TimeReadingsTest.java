package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.model.dialect.Dialect;
import coupledml.model.graph.Graph;
import coupledml.testing.Onnx;
import java.sql.Time;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Local times, Unix times and times of day, cell by cell. */
class TimeReadingsTest {
  private static final double AFTERNOON = Dates.of(LocalDateTime.parse("2023-05-01T14:30"));
  private static final List<String> NO_TIMES =
      List.of("14", "14:60", "1:5", "13 pm", "09:00-17:00", "3 amps", "14:30 out", "1:2:3", "");

  private static DateColumn column(DateReading.Clock clock) {
    return new DateColumn(
        "t", Spelling.PLAIN, new double[1], new int[0], null, new DateReading(clock, 1950));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-05-01 14:30:00 EST",
        "2023-05-01 14:30 ist",
        "1 May 2023 2:30 PM CEST",
        "2023-05-01 14:30 AMT",
        "May 1, 2023, 2:30\u202FPM\u00A0EDT",
        "May 1, 2023 2:30pm (PT)",
        "2023-05-01 14:30:00 America/Argentina/Buenos_Aires",
        "2023-05-01T14:30-04:00[America/New_York]",
        "2023-05-01 14:30:00 -0400 EDT",
        "2023-05-01 14:30 UTC+2",
        "Mon May 01 2023 14:30:00 GMT-0400 (Eastern Daylight Time)"
      })
  void aZonesNameGivesTheLocalTime(String cell) {
    assertThat(column(DateReading.Clock.ZONE_NAME).valueOf(cell)).isEqualTo(AFTERNOON);
    assertThatThrownBy(() -> column(DateReading.Clock.UTC).valueOf(cell))
        .hasMessageContaining("not a date");
  }

  @Test
  void otherWordsAreNoZones() {
    assertThatThrownBy(() -> column(DateReading.Clock.ZONE_NAME).valueOf("2023-05-01 14:30 out"))
        .hasMessageContaining("not a date");
  }

  @Test
  void localTimeNeedsACellThatStillHasItsOffset() {
    DateColumn local = column(DateReading.Clock.OFFSET);
    OffsetDateTime time = OffsetDateTime.parse("2023-05-01T14:30+05:30");
    assertThat(
            Stream.of(time, time.toString(), time.toZonedDateTime(), time.toLocalDateTime())
                .map(local::valueOf))
        .containsOnly(AFTERNOON);
    assertThatThrownBy(() -> local.valueOf(time.toInstant())).hasMessageContaining("no offset");
  }

  @Test
  void sqlIsRefusedWhereItWouldReadAnotherTime() {
    for (ColumnEncoding column :
        List.of(
            column(DateReading.Clock.OFFSET),
            column(DateReading.Clock.ZONE_NAME),
            new TimeOfDayColumn("t", new double[1], new int[0], null))) {
      assertThatThrownBy(() -> column.sql(Dialect.ANSI, MissingValues.USUAL))
          .hasMessageContainingAll("'t'", "cannot be written as SQL");
    }
  }

  @Test
  void theOffsetsInputMustNotTakeAColumnsName() {
    Graph graph = new Graph();
    new NumberColumn("t offset", 0).export(graph, MissingValues.USUAL);
    assertThatThrownBy(() -> column(DateReading.Clock.OFFSET).export(graph, MissingValues.USUAL))
        .hasMessageContaining("'t offset'");
  }

  @Test
  void aUnixColumnAlsoTakesWrittenDates() {
    assertThat(
            Stream.of(1_682_951_400L, "1682951400.0", "2023-05-01 14:30")
                .map(column(DateReading.Clock.UNIX_SECONDS)::valueOf))
        .containsOnly(AFTERNOON);
  }

  @Test
  void javaAndOnnxReadEverySpellingOfATimeOfDay() throws Exception {
    List<String> cells = new ArrayList<>(NO_TIMES);
    DoubleStream.Builder expected = DoubleStream.builder();
    NO_TIMES.forEach(cell -> expected.add(Double.NaN));
    for (String form :
        List.of(
            "HH:mm:ss",
            "H:mm:ss.SSS",
            "h:mm:ss a",
            "hh:mm:ss,SSa",
            "HH:mm:ss'+02'",
            "H:mm:ss 'AMT'",
            "HH:mm",
            "H'h'mm",
            "h:mm\u202Fa",
            "h:mm a 'PT'",
            "h a")) {
      int unit = form.contains("s") ? 1 : form.contains("m") ? 60 : 3600;
      for (int second = 0; second < 86_400; second += 997) {
        String cell =
            LocalTime.ofSecondOfDay(second).format(DateTimeFormatter.ofPattern(form, Locale.US));
        cells.add(
            second % 2 == 0 ? cell : " " + cell.toLowerCase(Locale.ROOT).replace("pm", "p.m."));
        expected.add((second - second % unit) / 3600.0);
      }
    }
    cells.addAll(List.of("25:30", "00:01"));
    double[] hours = expected.add(25.5).add(Double.NaN).build().toArray();

    MissingValues missing = new MissingValues(List.of("00:01"));
    assertThat(
            cells.stream()
                .map(missing::present)
                .mapToDouble(cell -> cell == null ? Double.NaN : TimesOfDay.hours(cell))
                .toArray())
        .containsExactly(hours);
    Graph graph = new Graph();
    String input = graph.input("t", Graph.STRING, 1);
    graph.output("hours", TimesOfDay.export(graph, input, missing), Graph.DOUBLE, 1);
    String[][] rows = cells.stream().map(cell -> new String[] {cell}).toArray(String[][]::new);
    assertThat(Onnx.run(graph.toModel(), Map.of("t", rows), "hours")).containsExactly(hours);
    assertThat(Stream.of(LocalTime.of(14, 30), Time.valueOf("14:30:00")).map(TimesOfDay::hours))
        .containsOnly(14.5);
  }
}
