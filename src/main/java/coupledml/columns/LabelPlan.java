package coupledml.columns;

import coupledml.BadInputException;
import coupledml.engine.data.DataProfile;
import coupledml.math.Extremes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides whether the label is a number or a class, and which class is positive. */
final class LabelPlan {
  private static final Set<String> POSITIVE_CODES = Set.of("1", "yes");
  private static final Set<String> PLACEHOLDER_WORDS =
      Set.of("-", "--", ".", "unknown", "unlabeled", "unlabelled", "no label", "missing", "tbd");

  private final String name;
  private final TableProfile profile;
  private final ColumnProfile column;
  private final LabelOptions options;
  private final boolean classes;
  private final boolean declared;

  /** {@code declared} makes any values classes, also a mix of numbers and words. */
  LabelPlan(String name, TableProfile profile, LabelOptions options, boolean declared) {
    this.declared = declared;
    this.name = name;
    this.profile = profile;
    this.column = profile.column(name);
    this.options = options;
    if (column.present == 0) {
      throw new BadInputException(
          "There are no labeled rows: "
              + Cells.quote(name)
              + " is empty"
              + (options.unlabeled() == null ? "" : " or " + Cells.quote(options.unlabeled()))
              + " in every row of "
              + profile.table().location()
              + ". Give some rows a label.");
    }
    if (options.task() == LabelOptions.Task.REGRESSION
        && (declared || options.positive() != null)) {
      throw new BadInputException(
          "--task regression fits the label as a number, but "
              + (declared ? "--categorical" : "--positive")
              + " takes it as classes. Drop one of the two.");
    }
    boolean zeroOne = column.isWholeNumbers() && column.least == 0 && column.most == 1;
    this.classes =
        options.task() != null
            ? options.task() == LabelOptions.Task.CLASSIFICATION
            : declared
                || options.classifier()
                || options.positive() != null
                || zeroOne
                || column.booleans > 0
                || column.kind() == CellKind.CATEGORY;
    if (options.classifier()
        && options.task() == null
        && !declared
        && column.kind() == CellKind.NUMBER
        && column.fractions > 0) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " holds fractions, but the learner needs classes. Choose a learner for numbers,"
              + " such as --learner linear.");
    }
  }

  boolean isClass() {
    return classes;
  }

  /** A likely placeholder is named in a warning, or else in the refusal that it may have caused. */
  LabelEncoding encoding(@Nullable Levels levels, List<String> warnings) {
    Optional<String> hint = placeholderHint(levels);
    try {
      LabelEncoding encoding = read(levels, warnings);
      hint.ifPresent(warnings::add);
      return encoding;
    } catch (BadInputException e) {
      throw hint.map(text -> new BadInputException(text + " Otherwise: " + e.getMessage(), e))
          .orElse(e);
    }
  }

  private Optional<String> placeholderHint(@Nullable Levels levels) {
    Extremes numbers = column.extremes(CellKind.NUMBER, Spelling.PLAIN);
    Map<String, Long> rows = new HashMap<>();
    // Where there are only two values, as with -1 and 1, both are labels.
    if (numbers.distinct() > 2 || column.numbers.misfit != null) {
      column.placeholders.forEach((value, count) -> rows.put(Numbers.format(value), count));
      if (numbers.distinct() > 0 && numbers.least() < 0) {
        rows.put(Numbers.format(numbers.least()), numbers.rowsAtLeast());
      }
    }
    if (levels != null && levels.keys().size() > 2) {
      levels.keys().stream()
          .filter(PLACEHOLDER_WORDS::contains)
          .forEach(key -> rows.put(levels.commonestSpelling(key), levels.rows(key)));
    }
    return rows.entrySet().stream()
        .filter(entry -> column.missing == 0 && 2 * entry.getValue() > column.present)
        .findAny()
        .map(
            entry ->
                String.format(
                    Locale.ROOT,
                    "The label %s is %s in %,d of %,d rows, and no row is unlabeled. If that means"
                        + " \"no label\", give --unlabeled-value %s.",
                    Cells.quote(name),
                    Cells.quote(entry.getKey()),
                    entry.getValue(),
                    column.present,
                    Cells.argument(entry.getKey())));
  }

  private LabelEncoding numeric(Spelling spelling, List<String> warnings) {
    if (options.task() == null && column.extremes(CellKind.NUMBER, spelling).distinct() == 2) {
      warnings.add(
          "The label "
              + Cells.quote(name)
              + " has only two values, and was fitted as a number. If they are classes, give"
              + " --task classification; if not, --task regression ends this warning.");
    }
    return new LabelEncoding(name, spelling, List.of(), options.unlabeled());
  }

  private LabelEncoding read(@Nullable Levels levels, List<String> warnings) {
    if (column.kind() == CellKind.DATE || column.kind() == CellKind.VECTOR) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " holds dates or vectors. Give a column of numbers or classes.");
    }
    if (options.task() == LabelOptions.Task.REGRESSION && column.numbers.misfit != null) {
      throw new BadInputException(
          "--task regression needs numbers, but the label "
              + Cells.quote(name)
              + " has "
              + column.numbers.misfit.describe()
              + ". Correct the cell, name it in --unlabeled-value, or drop --task.");
    }
    Spelling spelling =
        declared
            ? Spelling.PLAIN
            : SpellingInference.resolve(profile, name, column.kind(), Spelling.PLAIN, warnings);
    if (levels == null) {
      return numeric(spelling, warnings);
    }
    if (!declared) {
      levels.refuseStrayWords(name, column);
    }
    if (levels.overflowed() || levels.keys().size() > DataProfile.MAX_CLASSES) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " has more than "
              + DataProfile.MAX_CLASSES
              + " classes. Merge the rare ones, or give a numeric label.");
    }
    Comparator<String> byValueThenText =
        Comparator.<String>comparingDouble(Spelling.PLAIN::number)
            .thenComparing(Comparator.naturalOrder());
    List<String> names =
        new ArrayList<>(
            levels.keys().stream().sorted(byValueThenText).map(key -> shown(key, levels)).toList());
    if (names.size() < 2) {
      throw new BadInputException(
          "Every labeled row has the class "
              + Cells.quote(names.get(0))
              + " in "
              + Cells.quote(name)
              + ". Label some rows of another class.");
    }
    String positive = options.positive();
    if (positive != null) {
      int at = new LabelEncoding(name, spelling, names).positionOf(Cells.trim(positive));
      if (at < 0 || names.size() > 2) {
        throw new BadInputException(
            "--positive "
                + Cells.quote(positive)
                + " must be one of two classes, but "
                + Cells.quote(name)
                + " has "
                + names.stream().limit(10).map(Cells::quote).collect(Collectors.joining(", "))
                + ".");
      }
      names.add(names.remove(at));
    } else if (names.size() == 2 && POSITIVE_CODES.contains(Spelling.PLAIN.code(names.get(0)))) {
      Collections.reverse(names);
    }
    return new LabelEncoding(name, spelling, names, options.unlabeled());
  }

  private static String shown(String key, Levels levels) {
    String spelling = levels.commonestSpelling(key);
    return spelling.matches("-?\\d+[.,]0+") ? key : spelling;
  }
}
