package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the words, such as UNKNOWN, that make columns of numbers or dates be refused. One error
 * can then list them for the whole table.
 */
final class StrayWords {
  private static final int MOST_COLUMNS_NAMED = 10;

  private final Words words = new Words();
  private final List<String> columns = new ArrayList<>();
  private @Nullable Finding firstError;

  /**
   * Tries to read a column that has words among its numbers or dates, and records the words if the
   * column is refused.
   */
  void check(String name, ColumnProfile column, Runnable reading) {
    // In a column of 0 and 1, yes and no are values.
    List<String> own =
        column.words.all().stream()
            .filter(word -> !column.numbersAreBinary() || Double.isNaN(Spelling.yesOrNo(word)))
            .toList();
    if (own.isEmpty()
        || column.words.areTooMany()
        || column.numbers.count + column.dates.count == 0) {
      return;
    }
    try {
      reading.run();
    } catch (BadInputException e) {
      if (e.finding().code() != Finding.Code.STRAY_CELL) {
        throw e;
      }
      firstError = firstError == null ? e.finding() : firstError;
      own.forEach(words::keep);
      if (!columns.contains(name)) {
        columns.add(name);
      }
    }
  }

  /**
   * Throws the first recorded error, if any, with the option that would declare all the words as
   * missing values.
   */
  void refuse(MissingValues declared) {
    if (firstError == null) {
      return;
    }
    String list =
        String.join(",", Stream.concat(declared.extra().stream(), words.all().stream()).toList());
    // A bare "--" would be parsed as the end of the command's options.
    Option.Setting option = Option.MISSING.with(list.equals("--") ? "--," : list);
    throw BadInputException.of(
        "%s %s",
        firstError,
        Finding.of("Give %s to read every such word in %s as missing.", option, where())
            .otherwise(
                Finding.of(
                    "The words in %s are %s.",
                    where(), String.join(", ", words.all().stream().map(Cells::quote).toList()))));
  }

  private String where() {
    List<String> named = columns.stream().limit(MOST_COLUMNS_NAMED).map(Cells::quote).toList();
    int more = columns.size() - named.size();
    return String.join(", ", named) + (more > 0 ? " and " + more + " more" : "");
  }
}
