package coupledml.cli;

import coupledml.model.encoding.Numbers;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;

/** Prints a model's errors on the labeled rows of a table. */
@Command(name = "evaluate", description = "Measure a model on the labeled rows of a table.")
final class EvaluateCommand extends ModelCommand {

  @Override
  void run(Session session) throws IOException {
    job(session)
        .evaluate(file.data, interval.level)
        .forEach(
            (name, value) ->
                session.print(String.format(Locale.ROOT, "%-13s %s\n", name, shown(name, value))));
  }

  private static String shown(String name, double value) {
    if (Double.isNaN(value)) {
      return name.equals("Precision")
          ? "undefined, as no row is predicted to be positive"
          : "undefined, as all labels are the same";
    }
    return value == Math.rint(value)
        ? Numbers.format(value)
        : String.format(Locale.ROOT, "%.6g", value);
  }
}
