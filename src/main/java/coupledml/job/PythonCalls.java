package coupledml.job;

import coupledml.BadInputException;
import coupledml.FrontEnd;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Words the errors of the calls that Python's {@code train} and its model make. */
final class PythonCalls {
  interface Call<T, E extends Exception> {
    T run() throws E;
  }

  private PythonCalls() {}

  /**
   * Runs the call. An error about bad input is reworded for Python, even if it was thrown in a
   * Spark task.
   */
  static <T, E extends Exception> T worded(Call<T, E> call) throws E {
    try {
      return call.run();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad != null) {
        throw bad.wordedFor(FrontEnd.PYTHON);
      }
      throw e;
    }
  }
}
