package coupledml.model.encoding;

import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Lists the texts and numbers by which SQL recognises a column's categories. */
final class CategorySql {
  private static final Pattern MOMENT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dt[\\d:.]+z");
  private static final Pattern NESTED = Pattern.compile("\\[.*]|\\{.*}");
  private static final Pattern ASCII_CAPITALS = Pattern.compile("[A-Z]+");

  private CategorySql() {}

  static FeatureSql.OneHot of(CategoryColumn column, Dialect dialect, MissingValues missing) {
    requireSameTextInDatabases(column);
    List<String> texts = new ArrayList<>(column.levels());
    column.spellings().forEach(spelling -> texts.add(Cells.trim(spelling)));
    texts.addAll(CategoryColumn.ANSWERS);
    texts.addAll(missing.markers());

    int whenMissing = column.levels().size();
    Map<String, Integer> byText = new LinkedHashMap<>();
    Map<Double, Integer> byNumber = new LinkedHashMap<>();
    for (String text : texts) {
      int feature = missing.present(text) == null ? whenMissing : column.levelOf(text);
      double code = column.kind() == LevelKind.CODE ? Spelling.PLAIN.shortCode(text) : Double.NaN;
      if (feature < 0) {
        continue;
      }
      if (!Double.isNaN(code) && FeatureSql.OneHot.NUMBER.matcher(Cells.key(text)).matches()) {
        byNumber.putIfAbsent(code, feature);
        // A database prints a float with fewer digits than the double that training saw.
        String asFloat = Float.toString((float) code);
        if ((float) code == code && column.levelOf(asFloat) < 0) {
          byNumber.putIfAbsent(Double.parseDouble(asFloat), feature);
        }
      } else {
        byText.putIfAbsent(lowerCase(text, dialect), feature);
      }
    }
    for (double marker : missing.numbers()) {
      if (Double.isFinite(marker)) {
        byNumber.put(marker, whenMissing);
      }
    }
    return new FeatureSql.OneHot(dialect.key(dialect.identifier(column.name())), byText, byNumber);
  }

  /**
   * Returns SQL for the text in lower case. Databases differ in how they convert letters other than
   * A to Z, so a text with such letters is converted by the database itself.
   */
  private static String lowerCase(String text, Dialect dialect) {
    String lower =
        ASCII_CAPITALS.matcher(text).replaceAll(run -> run.group().toLowerCase(Locale.ROOT));
    return lower.equals(text.toLowerCase(Locale.ROOT))
        ? dialect.text(lower)
        : "LOWER(" + dialect.text(text) + ")";
  }

  /**
   * Refuses categories that are lists, structs or timestamps. Each database prints those in its own
   * way, so no cell would match a level.
   */
  private static void requireSameTextInDatabases(CategoryColumn column) {
    // Brackets alone do not make a list, since [18,25] may be the name of a range. The categories
    // count as lists or structs only if all of them have brackets, or if one has brackets and a
    // quotation mark.
    List<String> nested = column.levels().stream().filter(NESTED.asMatchPredicate()).toList();
    if (nested.size() == column.levels().size()
        || nested.stream().anyMatch(level -> level.contains("\""))) {
      throw ColumnEncoding.cannotBeSql(column.name(), "categories that are lists or structs");
    }
    for (String level : column.levels()) {
      if (MOMENT.matcher(level).matches()) {
        throw ColumnEncoding.cannotBeSql(column.name(), "categories that are timestamps");
      } else if (level.contains("\0")) {
        throw ColumnEncoding.cannotBeSql(column.name(), "categories with a NUL character");
      }
    }
  }
}
