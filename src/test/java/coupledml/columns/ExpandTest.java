package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.TagsColumn;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What the encoder makes of each kind of column, with and without {@code expand}. */
class ExpandTest {
  private static final int ROWS = 300;
  private static final String TAGS =
      "filter(array('a', 'B b', 'c+', 'd', 'é', 'f'), (tag, i) -> pmod(hash(id, i), 3) = 0)";

  private final List<Finding> warnings = new ArrayList<>();

  /** One frame, so that many columns share the passes. */
  private Encoding fit(boolean expand, int partitions, String... columns) {
    Dataset<Row> rows = SharedSpark.get().range(0, ROWS, 1, partitions).selectExpr(columns);
    return ViewEncoder.features(
        FrameTable.open(SharedSpark.get(), rows, "the data", ReadOptions.DETECT),
        Set.of(),
        Set.of(),
        Set.of(),
        Set.of(),
        expand,
        warnings);
  }

  private static double[] encode(Encoding encoding, @Nullable Object cell) {
    return encoding.encode(new Object[] {cell}).toArray();
  }

  @Test
  void codesAndRangesAreCategoriesButOneStrayWordIsAnError() {
    Encoding found =
        fit(
            false,
            2,
            "concat(IF(id % 10 = 0, 'V', ''), 400 + id % 70) AS code",
            "element_at(array('1', '1', '1', '2-10', 'over 10'), int(1 + id % 5)) AS guests");
    assertThat(found.columns())
        .extracting(ColumnEncoding::describe)
        .containsExactly("70 categories", "3 categories");
    assertThat(warnings)
        .hasSize(2)
        .allMatch(text -> text.toString().contains("read as categories"));
    for (String stray : List.of("over 10", "V58", "12x")) {
      assertThatThrownBy(() -> fit(true, 2, "IF(id = 7, '" + stray + "', string(id / 7)) AS n"))
          .hasMessageContainingAll("'n' should hold numbers", stray);
    }
  }

  @Test
  void theNewReadingsComeOnlyWithExpand() {
    String[] columns = {
      "timestamp_seconds(1e9 + id * 200003) AS a",
      "date_add(DATE '2024-01-01', int(id)) AS b",
      "add_months(DATE '2000-01-01', int(id)) AS c",
      "IF(id % 20 = 0, NULL, id) AS d",
      "IF(id % 100 = 0, NULL, id) AS e",
      "named_struct('z', id % 2, 'in', named_struct('y', IF(id % 9 = 0, NULL, id / 2))) AS f"
    };
    assertThat(fit(false, 2, columns).slotNames()).containsExactly("a", "b", "c", "d", "e");
    Encoding expanded = fit(true, 2, columns);
    assertThat(String.join(", ", expanded.slotNames()))
        .isEqualTo(
            "a, a hour (sine), a hour (cosine), a weekday, a is weekend, a season (sine), a season"
                + " (cosine), b, b weekday, b is weekend, c, c season (sine), c season (cosine), d,"
                + " d is missing, e, f.in.y, f.z, f.in.y is missing");
    assertThat(expanded.blocks())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("fill")
        .contains(new Block("b", Block.Kind.TIME, 7, 8));
    // A Saturday, at a quarter of the day.
    assertThat(
            Arrays.copyOfRange(
                expanded
                    .encode(new Object[] {"2002-03-02 06:00", null, null, null, null, null})
                    .toArray(),
                1,
                5))
        .containsExactly(1, 0, 5, 1);
    assertThat(expanded.warning(1, "2024-11-10")).isEmpty();
    assertThat(expanded.warning(1, "2025-03-01").orElseThrow()).asString().contains("well past");
  }

  @Test
  void tagsAreFoundInEverySpellingAndPartitioning() {
    String[] columns = {
      "array_join(" + TAGS + ", ';') AS a",
      "array_join(" + TAGS + ", ', ') AS b",
      "array_join(" + TAGS + ", '|') AS c",
      TAGS + " AS d",
      "to_json(" + TAGS + ") AS e"
    };
    Encoding found = fit(true, 1, columns);
    assertThat(found.columns())
        .allSatisfy(
            column ->
                assertThat(((TagsColumn) column).levels())
                    .containsExactly("a", "b b", "c+", "d", "f", "é"));
    assertThat(fit(true, 7, columns)).usingRecursiveComparison().isEqualTo(found);
    assertThat(fit(false, 2, columns).columns()).allMatch(CategoryColumn.class::isInstance);
    Encoding first = new Encoding(found.columns().subList(0, 1), MissingValues.USUAL);
    for (Object cell :
        List.of(
            "F ;new;a;a", List.of("a", "f"), "['f', 'a']", "['a' 'f']", "[\"\\u0061\",\"f\"]")) {
      assertThat(encode(first, cell)).containsExactly(1, 0, 0, 0, 1, 0, 0);
    }
    assertThat(first.warning(0, "a;new")).isPresent();
  }

  @Test
  void namesPlacesAndShortListsOfValuesStayCategories() {
    assertThat(
            fit(
                    true,
                    2,
                    "concat('Name', pmod(hash(id), 12), ', Name', pmod(hash(id, 1), 12)) AS person",
                    "concat(IF(id % 3 = 0, concat('Flat ', id % 4, ', '), ''), 'Road ', id % 11, ',"
                        + " Town ', id % 2) AS address",
                    "element_at(array('Single', 'Married, apart', 'Married', 'Apart, single'),"
                        + " int(1 + id % 4)) AS status",
                    "concat('shop|floor ', id % 7, '|shelf ', id % 9) AS path",
                    "concat(id % 30, element_at(array('A', 'B', 'G', 'M'), int(1 + id % 4))) AS"
                        + " seat",
                    "element_at(array('6 months', '1 year', '2 years'), int(1 + id % 3)) AS term")
                .columns())
        .hasSize(6)
        .allMatch(CategoryColumn.class::isInstance);
  }

  @Test
  void oneUnitIsReadAndAnotherIsRefused() {
    Encoding found =
        fit(
            true,
            3,
            "concat(id, ',5', element_at(array(' kg', 'KG', ''), int(1 + id % 3))) AS mass");
    assertThat(encode(found, null)).containsExactly(150);
    for (Object cell : List.of("81,3 kg", "81.3kg", "81.3", 81.3)) {
      assertThat(encode(found, cell)).containsExactly(81.3);
    }
    for (String cell : List.of("179 lb", "12%", "$5")) {
      assertThatThrownBy(() -> encode(found, cell))
          .hasMessageContainingAll("'mass' is in 'kg'", cell);
    }
    assertThatThrownBy(() -> fit(true, 2, "concat(id, IF(id % 3 = 0, ' lbs', ' kg')) AS mass"))
        .hasMessageContaining("'mass' mixes the units 'kg' and 'lbs'");
    fit(true, 2, "IF(id = 5, 'unknown', concat(id % 50, ' kg')) AS mass");
    assertThat(warnings)
        .map(FrontEnd.COMMAND_LINE::word)
        .singleElement()
        .asString()
        .contains("'unknown'", "--missing");
  }

  @Test
  void aRepeatedQuantityCountsEachTime() {
    for (int partitions : List.of(1, 3)) {
      Encoding found = fit(true, partitions, "concat(IF(id < 200, id % 25, 96), ' kg') AS mass");
      assertThat(encode(found, null)).containsExactly((200 * 12.0 + 100 * 96) / ROWS);
    }
  }

  @Test
  void aStructIsReadByItsFieldsNames() {
    Encoding found = fit(true, 2, "named_struct('b', id, 'a', 2 * id) AS s");
    for (Object cell :
        List.of(Map.of("b", 3), "{\"b\":3,\"a\":null}", "{'a': None, 'b': np.float64(3.0)}")) {
      assertThat(encode(found, cell)).containsExactly(ROWS - 1, 3);
    }
    assertThat(found.warning(0, Map.of("c", 1))).isPresent();
    assertThatThrownBy(() -> encode(found, "{\"a\":\"high\"}"))
        .hasMessageContaining("not a struct of numbers");
  }
}
