package coupledml.cli;

import coupledml.columns.ScoringTable;
import coupledml.io.table.TableReader;
import coupledml.model.encoding.Numbers;
import coupledml.model.format.TableModel;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;

/** Prints a model's errors on the labeled rows of a table. */
@Command(name = "evaluate", description = "Measure a model on the labeled rows of a table.")
final class EvaluateCommand extends ModelCommand {

  @Override
  void run(Session session) throws IOException {
    TableModel loaded = model.load(session);
    ScoringTable scoring =
        new ScoringTable(
            session.spark(), open(session, loaded, TableReader.Purpose.SUMMARISE), loaded, true);
    session.progress().step("Evaluating");
    Map<String, Double> metrics = Metrics.of(scoring.judged(), loaded.encoding().label().classes());
    scoring.warnings().forEach(session.progress()::warn);
    metrics.forEach(
        (name, value) ->
            session.print(String.format(Locale.ROOT, "%-13s %s\n", name, shown(value))));
  }

  private static String shown(double value) {
    if (Double.isNaN(value)) {
      return "undefined, as all labels are the same";
    }
    return value == Math.rint(value)
        ? Numbers.format(value)
        : String.format(Locale.ROOT, "%.6g", value);
  }
}
