package coupledml.job;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks of one option's value. */
public final class OptionChecks {
  private OptionChecks() {}

  public static void requireText(String option, @Nullable String value) {
    if (value == null || value.isBlank()) {
      throw new BadInputException(option + " is empty. Give it a value.");
    }
  }

  /** The position of the value among the choices. */
  public static int requireOneOf(String option, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new BadInputException(
          option
              + " must be one of "
              + String.join(", ", choices)
              + ", but is "
              + Cells.quote(value)
              + ".");
    }
    return choices.indexOf(value);
  }
}
