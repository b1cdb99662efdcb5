package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.ScalarColumn;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Which columns are read as local times, Unix times and times of day, and what the user is told.
 */
class TimePlansTest {
  private static final String CYCLES = ", with its hour, weekday, season";
  private static final String SECONDS = "(1600000000L + id * 200003)";
  private static final String OFFSET = "IF(id % 2 = 0, '-08:00', '+05:30')";

  private final List<Finding> warnings = new ArrayList<>();

  /** The text of a time in UTC, whatever the session's zone. */
  private static String written(String seconds, String form) {
    return "date_format(to_utc_timestamp(timestamp_seconds(%s), current_timezone()), \"%s\")"
        .formatted(seconds, form);
  }

  private static Table table(String... columns) {
    return FrameTable.open(
        SharedSpark.get(),
        SharedSpark.get().range(0, 300, 1, 2).selectExpr(columns),
        "the data",
        ReadOptions.DETECT);
  }

  private Encoding fit(boolean expand, Set<String> localTime, String... columns) {
    return ViewEncoder.features(
        table(columns), Set.of("kept"), Set.of("kept_time"), Set.of(), localTime, expand, warnings);
  }

  private static Map<String, String> readings(Encoding encoding) {
    return encoding.columns().stream()
        .collect(Collectors.toMap(ColumnEncoding::name, ColumnEncoding::describe));
  }

  private List<String> told() {
    return warnings.stream().map(FrontEnd.COMMAND_LINE::word).toList();
  }

  @Test
  void everySpellingOfTheSameTimesGivesTheSameFeatures() {
    Encoding found =
        fit(
            true,
            Set.of("offsets"),
            written(SECONDS, "yyyy-MM-dd HH:mm:ss") + " AS iso",
            written(SECONDS, "dd/MM/yy h:mm:ss a 'ist'") + " AS named",
            written(SECONDS, "yyyy-MM-dd HH:mm:ss")
                + " || IF(id % 3 = 0, ' BST', ' GMT') AS london",
            written(SECONDS, "yyyy-MM-dd HH:mm:ss") + " || " + OFFSET + " AS offsets",
            SECONDS + " AS CREATEDAT",
            "string(" + SECONDS + " * 1000) AS event_ts");
    assertThat(readings(found))
        .containsEntry("named", "date in local time, day first" + CYCLES)
        .containsEntry("london", "date in local time" + CYCLES)
        .containsEntry("offsets", "date in local time" + CYCLES)
        .containsEntry("CREATEDAT", "date in Unix seconds" + CYCLES)
        .containsEntry("event_ts", "date in Unix milliseconds" + CYCLES);
    List<DayColumn> dates = found.columns().stream().map(DayColumn.class::cast).toList();
    assertThat(dates).extracting(ScalarColumn::range).containsOnly(dates.get(0).range());
    assertThat(dates).extracting(column -> column.fills()[0]).containsOnly(dates.get(0).fills()[0]);
    assertThat(told()).isEmpty();
  }

  @Test
  void aUnixTimeNeedsBothItsNameAndItsRange() {
    assertThat(
            readings(
                fit(
                    true,
                    Set.of(),
                    "id * 7 AS time",
                    "40000 + id * 3 AS date",
                    SECONDS + " AS revenue",
                    SECONDS + " AS sentiment",
                    SECONDS + " AS kept_time",
                    "IF(id % 3 = 0, 0, " + SECONDS + ") AS closed_at",
                    "bigint(" + written(SECONDS, "yyyyMMddHH") + ") AS datetime")))
        .hasSize(7)
        .allSatisfy((name, reading) -> assertThat(reading).isEqualTo("number"));
  }

  @Test
  void withoutExpandOnlyTheCenturyChanges() {
    Encoding found =
        fit(
            false,
            Set.of(),
            SECONDS + " AS timestamp",
            "(id % 24) || ':15' AS clock",
            written(SECONDS, "yyyy-MM-dd HH:mm 'EST'") + " AS named",
            written(SECONDS, "yyyy-MM-dd HH:mm") + " || " + OFFSET + " AS offsets",
            written(SECONDS, "yyyy-MM-dd HH:mm") + " || IF(id < 99, '+01', '+02') AS summer",
            "'3/15/' || right(string(1934 + id % 70), 2) AS born",
            "'3/15/' || (34 + id % 60) AS built");
    assertThat(readings(found))
        .containsEntry("timestamp", "number")
        .containsEntry("clock", "24 categories")
        .containsEntry("offsets", "date, month first")
        .containsEntry("born", "date, month first, two-digit years from 1919 to 2018")
        .doesNotContainKey("named");
    assertThat(told())
        .satisfiesExactlyInAnyOrder(
            text -> assertThat(text).contains("'named' was left out", "--local-time named"),
            text -> assertThat(text).contains("offsets differ", "--local-time offsets"),
            text -> assertThat(text).contains("'built' has two-digit years", "1914 to 2013"));
  }

  @Test
  void categoriesThatRepeatKeepTheirTypeInXButNotInW() {
    String repeated = written("(1600000000L + id % 50 * 3600)", "yyyy-MM-dd HH:mm 'EST'");
    Table table =
        table(
            repeated + " AS inX",
            repeated + " AS inW",
            written(SECONDS, "h:mm a") + " AS clock",
            "(id % 24) || ':15' AS kept",
            "(id % 3 * 8) || ':00' AS shift",
            "(id % 59) || ':15' AS length",
            "IF(id = 7, 'noon', (id % 24) || ':15') AS stray",
            "id / 7 AS y");
    List<String> none = List.of();
    ColumnRoles.Request request =
        new ColumnRoles.Request(
            "y", List.of("inW"), none, none, List.of("kept"), none, none, none, null, null);
    TrainingTable training =
        new TrainingTable(
            table,
            null,
            ColumnRoles.of(table, request).expanded(true),
            new LabelOptions(null, null, null, false),
            null);
    assertThat(readings(training.teacherEncoding().features()))
        .containsEntry("inX", "50 categories")
        .containsEntry("inW", "date in local time, with its hour")
        .containsEntry("clock", "time of day, in hours")
        .containsEntry("kept", "24 categories")
        .containsEntry("shift", "3 categories")
        .containsEntry("length", "59 categories");
    warnings.addAll(training.warnings());
    assertThat(told())
        .satisfiesExactlyInAnyOrder(
            text -> assertThat(text).contains("'inX' was not read", "--local-time inX"),
            text -> assertThat(text).contains("'stray' was not read", "'noon'", "--missing"));
  }

  @Test
  void segmentsTakeTheCenturyThatTheModelDoes() {
    Table table = table("IF(id % 2 = 0, '3/15/34', '3/15/03') AS born");
    assertThat(Segments.of(List.of(table), "born", false, warnings).segmentation().toString())
        .contains("1934-03", "2003-03");
  }

  @Test
  void localTimeIsRefusedWhereTheCellsDoNotHaveOne() {
    for (String cells : List.of(SECONDS, "timestamp_seconds(" + SECONDS + ")")) {
      assertThatThrownBy(() -> fit(true, Set.of("time"), cells + " AS time"))
          .hasMessageContainingAll("'time'", "offset");
    }
  }
}
