package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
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

  /**
   * Creates the plan. With {@code declared}, all values are classes, even a mix of numbers and
   * words.
   */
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
      throw BadInputException.of(
          "%s fits the label as a number, but %s takes it as classes. Drop one of the two.",
          Option.TASK.with("regression"), (declared ? Option.CATEGORICAL : Option.POSITIVE));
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
      throw BadInputException.of(
          "The label %s holds fractions, but the learner needs classes. Choose a learner for"
              + " numbers, such as %s.",
          Cells.quote(name), Option.LEARNER.with("linear"));
    }
  }

  boolean isClass() {
    return classes;
  }

  /**
   * Returns the label's encoding, and points out a value that probably means "no label". That
   * happens when no label is empty and over half of them are the same likely placeholder: −1, a
   * number that consists of nines, a negative minimum, or a word such as {@code unknown}. The hint
   * is a warning, or part of the error if the label is refused.
   */
  LabelEncoding encoding(@Nullable Levels levels, List<Finding> warnings) {
    Optional<Finding> hint = placeholderHint(levels);
    try {
      LabelEncoding encoding = read(levels, warnings);
      hint.ifPresent(warnings::add);
      return encoding;
    } catch (BadInputException e) {
      throw hint.map(
              text -> BadInputException.of("%s Otherwise: %s", text, e.finding()).causedBy(e))
          .orElse(e);
    }
  }

  private Optional<Finding> placeholderHint(@Nullable Levels levels) {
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
                Finding.of(
                        "The label %s is %s in %,d of %,d rows, and no row is unlabeled. If that"
                            + " means \"no label\", give %s.",
                        Cells.quote(name),
                        Cells.quote(entry.getKey()),
                        entry.getValue(),
                        column.present,
                        Option.UNLABELED_VALUE.with(entry.getKey()))
                    .about(Finding.Code.PLACEHOLDER_LABEL, name));
  }

  private LabelEncoding numeric(Spelling spelling, List<Finding> warnings) {
    if (options.task() == null && column.extremes(CellKind.NUMBER, spelling).distinct() == 2) {
      warnings.add(
          Finding.of(
                  "The label %s has only two values, and was fitted as a number. If they are"
                      + " classes, give %s; if not, %s ends this warning.",
                  Cells.quote(name),
                  Option.TASK.with("classification"),
                  Option.TASK.with("regression"))
              .about(Finding.Code.TWO_VALUED_LABEL, name));
    }
    return new LabelEncoding(name, spelling, List.of(), options.unlabeled());
  }

  private LabelEncoding read(@Nullable Levels levels, List<Finding> warnings) {
    if (column.kind() == CellKind.DATE || column.kind() == CellKind.VECTOR) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " holds dates or vectors. Give a column of numbers or classes.");
    }
    if (options.task() == LabelOptions.Task.REGRESSION && column.numbers.misfit != null) {
      throw BadInputException.of(
          "%s needs numbers, but the label %s has %s. Correct the cell, name it in %s, or drop %s.",
          Option.TASK.with("regression"),
          Cells.quote(name),
          column.numbers.misfit.describe(),
          Option.UNLABELED_VALUE,
          Option.TASK);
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
        throw BadInputException.of(
            "%s %s must be one of two classes, but %s has %s.",
            Option.POSITIVE,
            Cells.quote(positive),
            Cells.quote(name),
            names.stream().limit(10).map(Cells::quote).collect(Collectors.joining(", ")));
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
