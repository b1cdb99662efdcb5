package coupledml.job;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.model.encoding.Cells;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks of one option's value. */
public final class OptionChecks {
  private OptionChecks() {}

  static void requireText(Option option, @Nullable String value) {
    requireText(Finding.of("%s", option), value);
  }

  /** Refuses an empty value of a flag that only the command line has. */
  public static void requireText(String flag, @Nullable String value) {
    requireText(Finding.text(flag), value);
  }

  private static void requireText(Finding option, @Nullable String value) {
    if (value == null || value.isBlank()) {
      throw BadInputException.of("%s is empty. Give it a value.", option);
    }
  }

  /** The position of the value among the choices. */
  static int requireOneOf(Option option, String value, List<String> choices) {
    return requireOneOf(Finding.of("%s", option), value, choices);
  }

  /**
   * Like the overload for an {@link Option}, for any other setting that has a fixed set of values.
   */
  public static int requireOneOf(Finding option, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw BadInputException.of(
          "%s must be one of %s, but is %s.",
          option, String.join(", ", choices), Cells.quote(value));
    }
    return choices.indexOf(value);
  }
}
