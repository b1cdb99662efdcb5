package coupledml.model.sql;

import static java.util.Objects.requireNonNull;

import coupledml.math.RowVector;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.dialect.Sql;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.TermInput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Writes a term as a CASE over the user's column. A missing cell, an outlier and a category each
 * get a branch with a constant, which comes from evaluating the term itself on such a row.
 */
final class Inputs {
  private final Dialect dialect;
  private final Encoding encoding;
  private final List<Fence> fences;
  private final List<String> featureNames;
  private final NavigableMap<Integer, ColumnEncoding> byFirstFeature = new TreeMap<>();

  /**
   * The SQL of each column's features. It is filled lazily, so a column that SQL cannot express is
   * an error only if the model uses it.
   */
  private final Map<Integer, List<FeatureSql>> features = new HashMap<>();

  Inputs(TableModel model, Dialect dialect) {
    this.dialect = dialect;
    this.encoding = model.encoding().features();
    this.fences = model.deployment().fences();
    this.featureNames = encoding.slotNames();
    int first = 0;
    for (ColumnEncoding column : encoding.columns()) {
      byFirstFeature.put(first, column);
      first += column.width();
    }
  }

  private int firstOfColumn(int feature) {
    return requireNonNull(byFirstFeature.floorKey(feature));
  }

  private ColumnEncoding column(int feature) {
    return requireNonNull(byFirstFeature.get(firstOfColumn(feature)));
  }

  FeatureSql feature(int index) {
    int first = firstOfColumn(index);
    return features
        .computeIfAbsent(first, unused -> column(index).sql(dialect, encoding.missing()))
        .get(index - first);
  }

  boolean isDayNumber(TermInput input) {
    return input.period() == 0
        && column(input.slot()) instanceof DayColumn
        && input.slot() == firstOfColumn(input.slot());
  }

  /** Describes the input, for a comment in the SQL. */
  String name(TermInput input) {
    if (feature(input.slot()) instanceof FeatureSql.OneHot) {
      return column(input.slot()).name();
    }
    String name = featureNames.get(input.slot());
    if (input.period() != 0) {
      return name + (input.period() == 1 ? ", time of day" : ", time of year") + " from 0 to 1";
    }
    return isDayNumber(input) ? name + ", in days since 1899-12-30" : name;
  }

  /** A row in which one feature has this value and the others are 0, with outliers replaced. */
  RowVector rowWith(int feature, double value) {
    return Fence.apply(fences, sparse(feature, value));
  }

  private RowVector sparse(int feature, double value) {
    return new RowVector(featureNames.size(), new int[] {feature}, new double[] {value});
  }

  /**
   * Writes a term that has one input.
   *
   * @param constant the term's value on an encoded row, as SQL
   * @param branches takes the input's expression, and returns the lines of the CASE for a number
   *     that is neither missing nor an outlier
   */
  List<String> cases(
      TermInput input,
      Function<RowVector, String> constant,
      Function<String, List<String>> branches) {
    return cases(input, constant, constant, branches);
  }

  /**
   * Writes a term that has one input, using {@code whenMissing} for a row whose number is missing.
   */
  List<String> cases(
      TermInput input,
      Function<RowVector, String> constant,
      Function<RowVector, String> whenMissing,
      Function<String, List<String>> branches) {
    int index = input.slot();
    FeatureSql feature = feature(index);
    if (feature instanceof FeatureSql.OneHot categories) {
      return categories(categories, index, constant);
    } else if (feature instanceof FeatureSql.Indicator indicator) {
      return List.of(
          "CASE WHEN %s THEN %s ELSE %s END"
              .formatted(
                  indicator.condition(),
                  constant.apply(rowWith(index, 1)),
                  constant.apply(rowWith(index, 0))));
    }
    FeatureSql.Numeric number = (FeatureSql.Numeric) feature;
    Function<String, List<String>> whole =
        value -> {
          List<String> lines = new ArrayList<>();
          lines.add(when(number.missing(), whenMissing.apply(rowWith(index, number.fill()))));
          lines.addAll(outliers(index, value, constant));
          lines.addAll(
              branches.apply(
                  input.period() == 0 ? value : TimestampColumn.phaseSql(value, input.period())));
          return Sql.enclosed("CASE", lines, "END");
        };
    return number.computed()
        ? dialect.using(number.value(), column(index).name(), whole)
        : whole.apply(number.value());
  }

  private List<String> outliers(int feature, String value, Function<RowVector, String> constant) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < fences.size(); i++) {
      Fence fence = fences.get(i);
      if (fence.column() != feature) {
        continue;
      }
      List<String> outside = new ArrayList<>();
      if (Double.isFinite(fence.low())) {
        outside.add(value + " < " + Sql.number(fence.low()));
      }
      if (Double.isFinite(fence.high())) {
        outside.add(value + " > " + Sql.number(fence.high()));
      }
      RowVector replaced =
          Fence.apply(fences.subList(i + 1, fences.size()), sparse(feature, fence.fill()));
      if (!outside.isEmpty()) {
        lines.add(
            when(String.join(" OR ", outside), constant.apply(replaced))
                + " "
                + Sql.comment("an outlier"));
      }
    }
    return lines;
  }

  private List<String> categories(
      FeatureSql.OneHot categories, int feature, Function<RowVector, String> constant) {
    int first = firstOfColumn(feature);
    ColumnEncoding column = column(feature);
    String unseen = constant.apply(rowWith(first, 0));
    IntFunction<String> valueOf =
        level -> level < column.width() ? constant.apply(rowWith(first + level, 1)) : unseen;
    Map<String, Integer> byNumber = new LinkedHashMap<>();
    categories.byNumber().forEach((code, level) -> byNumber.put(Sql.number(code), level));
    return dialect.using(
        categories.key(),
        column.name(),
        key -> {
          String number = dialect.numberIfMatches(key, FeatureSql.OneHot.NUMBER);
          List<String> codes = lookUp("(" + number + ")", byNumber, valueOf, List.of(unseen));
          return lookUp(key, categories.byText(), valueOf, codes);
        });
  }

  /** A simple CASE with one line for each category, which holds all of its spellings. */
  private static List<String> lookUp(
      String key,
      Map<String, Integer> levels,
      IntFunction<String> valueOf,
      List<String> otherwise) {
    Map<Integer, String> byLevel = new TreeMap<>();
    levels.forEach(
        (spelling, level) -> {
          String value = valueOf.apply(level);
          if (!otherwise.equals(List.of(value))) {
            byLevel.merge(level, when(spelling, value), (line, next) -> line + " " + next);
          }
        });
    if (byLevel.isEmpty()) {
      return otherwise;
    }
    List<String> lines = new ArrayList<>(byLevel.values());
    lines.addAll(Sql.prefixed("ELSE ", otherwise));
    return Sql.enclosed("CASE " + key, lines, "END");
  }

  static String when(String condition, String value) {
    return "WHEN " + condition + " THEN " + value;
  }
}
