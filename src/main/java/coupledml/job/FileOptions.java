package coupledml.job;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.io.table.ReadOptions;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.MissingValues;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options for reading a table, as the user gave them. */
public record FileOptions(
    boolean noHeader,
    List<String> missing,
    @Nullable String separator,
    @Nullable String encoding,
    @Nullable String decimal,
    @Nullable String dateOrder,
    @Nullable String sheet) {
  public ReadOptions readOptions() {
    List<String> markers =
        missing.stream().flatMap(list -> Arrays.stream(list.split(","))).toList();
    return new ReadOptions(
        !noHeader,
        new MissingValues(markers),
        separatorChar(),
        encoding,
        isSecond(Option.DECIMAL, decimal, "point", "comma"),
        isSecond(Option.DATE_ORDER, dateOrder, "month-first", "day-first"),
        sheet);
  }

  private @Nullable Character separatorChar() {
    if (separator == null) {
      return null;
    } else if (separator.equals("tab") || separator.equals("\\t")) {
      return '\t';
    } else if (separator.length() != 1 || "\"\r\n".contains(separator)) {
      throw BadInputException.of(
          "%s must be one character other than a quote, or 'tab', but is %s.",
          Option.SEPARATOR, Cells.quote(separator));
    }
    return separator.charAt(0);
  }

  private static @Nullable Boolean isSecond(
      Option option, @Nullable String value, String first, String second) {
    return value == null
        ? null
        : OptionChecks.requireOneOf(option, value, List.of(first, second)) == 1;
  }
}
