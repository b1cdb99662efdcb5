package coupledml.cli;

import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import java.io.PrintWriter;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine;

/** Turns a failure into one message and an exit status. */
final class Failures {

  private static final List<String> UNREADABLE =
      List.of(
          "MALFORMED_RECORD_IN_PARSING",
          "CANNOT_READ_FILE_FOOTER",
          "FAILED_READ_FILE",
          "Could not parse Master URL");

  private Failures() {}

  static int usage(CommandLine.ParameterException e, PrintWriter err) {
    err.println(
        "Error: "
            + explain(e)
            + " See '"
            + e.getCommandLine().getCommandSpec().qualifiedName()
            + " --help'.");
    return Main.BAD_INPUT;
  }

  private static String explain(CommandLine.ParameterException e) {
    return e.getMessage()
        + "."
        + (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()
            ? ColumnNames.suggestion(unmatched.getSuggestions(), unmatched.getUnmatched().get(0))
            : "");
  }

  static int report(Throwable failure, boolean verbose, PrintWriter err) {
    List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
    if (verbose) {
      failure.printStackTrace(err);
    }
    // Check for a lack of memory or disk space first, since it can cause errors that look like bad
    // input.
    String shortage = Shortages.explain(chain);
    if (shortage != null) {
      err.println("Failed: " + shortage);
      return Main.FAILED;
    }
    for (Throwable cause : chain) {
      if (cause instanceof BadInputException bad) {
        err.println("Error: " + FrontEnd.COMMAND_LINE.word(bad.finding()));
        return Main.BAD_INPUT;
      }
    }
    for (int i = chain.size() - 1; i >= 0; i--) {
      String message = firstLine(chain.get(i));
      if (UNREADABLE.stream().anyMatch(message::contains)) {
        err.println("Error: " + message);
        return Main.BAD_INPUT;
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    if (root instanceof UnsupportedOperationException
        && firstLine(root).contains("getSubject is")) {
      err.println(
          "Failed: this version of Spark does not run on Java "
              + Runtime.version().feature()
              + "; set JAVA_HOME to Java 17 or 21, or use a newer Spark.");
      return Main.FAILED;
    }
    if (root instanceof java.net.URISyntaxException path) {
      err.println(
          "Error: Spark cannot use the path "
              + Cells.quote(path.getInput())
              + ". Give a name without a colon.");
      return Main.BAD_INPUT;
    }
    err.println(
        "Failed: "
            + root.getClass().getSimpleName()
            + ": "
            + firstLine(root)
            + (verbose ? "" : " Run again with --verbose for the details."));
    return Main.FAILED;
  }

  private static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
