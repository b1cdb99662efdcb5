package coupledml.table;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.Spelling;
import coupledml.views.Survey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides whether the label is a number or a class, and which class is positive. */
final class LabelPlan {
  private static final Set<String> POSITIVE_CODES = Set.of("1", "yes");

  private final String name;
  private final TableProfile profile;
  private final ColumnProfile column;
  private final @Nullable String positive;
  private final boolean classes;
  private final boolean declared;

  /**
   * With {@code classify}, whole numbers are classes too; {@code declared} makes any values
   * classes.
   */
  LabelPlan(
      String name,
      TableProfile profile,
      @Nullable String positive,
      boolean classify,
      boolean declared) {
    this.declared = declared;
    this.name = name;
    this.profile = profile;
    this.column = profile.column(name);
    this.positive = positive;
    if (column.present == 0) {
      throw new BadInputException(
          "There are no labeled rows: "
              + Cells.quote(name)
              + " is empty in every row of "
              + profile.table().location()
              + ". Give some rows a label.");
    }
    boolean zeroOne = column.isWholeNumbers() && column.least == 0 && column.most == 1;
    this.classes =
        declared
            || classify
            || positive != null
            || zeroOne
            || column.booleans > 0
            || column.kind() == ColumnEncoding.Kind.CATEGORY;
    if (classify
        && !declared
        && column.kind() == ColumnEncoding.Kind.NUMBER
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

  LabelEncoding encoding(@Nullable Levels levels, List<String> warnings) {
    if (column.kind() == ColumnEncoding.Kind.DATE || column.kind() == ColumnEncoding.Kind.VECTOR) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " holds dates or vectors. Give a column of numbers or classes.");
    }
    Spelling spelling =
        declared
            ? Spelling.PLAIN
            : Spellings.resolve(profile, name, column.kind(), Spelling.PLAIN, warnings);
    if (levels == null) {
      return new LabelEncoding(name, spelling, List.of());
    }
    if (!declared) {
      levels.refuseStrayWords(name, column);
    }
    if (levels.overflowed() || levels.keys().size() > Survey.MAX_CLASSES) {
      throw new BadInputException(
          "The label "
              + Cells.quote(name)
              + " has more than "
              + Survey.MAX_CLASSES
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
    return new LabelEncoding(name, spelling, names);
  }

  private static String shown(String key, Levels levels) {
    String spelling = levels.commonestSpelling(key);
    return spelling.matches("-?\\d+[.,]0+") ? key : spelling;
  }
}
