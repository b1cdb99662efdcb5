package coupledml.cli;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import java.util.List;

/** Checks an option that takes one of a few words. */
final class Choices {
  private Choices() {}

  /** The position of the value among the choices. */
  static int require(String option, String value, List<String> choices) {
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
