package coupledml.cli;

import coupledml.BadInputException;
import coupledml.job.FileOptions;
import coupledml.job.PredictOptions;
import coupledml.job.ScoringJob;
import coupledml.model.encoding.Cells;
import coupledml.output.OutputFormat;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a table again, with the model's predictions added. */
@Command(
    name = "predict",
    description = "Add predictions to a table. The table needs only the feature columns.")
final class PredictCommand extends ModelCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "One .csv, .tsv or .jsonl file, or a .parquet or .orc folder.")
  String out = "";

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      order = 3,
      description = "Put this text before the names of the new columns.")
  String prefix = "";

  @Option(
      names = "--explain",
      order = 4,
      description =
          "Add a baseline and each feature's contribution (its Shapley value), which add up to the"
              + " prediction.")
  boolean explain;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      order = 4,
      description = "For two classes, predict the positive one above this probability.")
  @Nullable Double threshold;

  @Override
  void check() {
    super.check();
    options(PredictOptions.class);
    OutputFormat.of(out);
    if (!prefix.matches("(\\p{L}[\\p{L}\\p{N}_ .-]*)?")) {
      throw new BadInputException(
          "--prefix must start with a letter and go on with letters, digits or _, but is "
              + Cells.quote(prefix)
              + ".");
    }
  }

  @Override
  boolean fitsOnDriver() {
    return OutputFormat.of(out).isDelimited() && isSmallAndLocal(out);
  }

  @Override
  void run(Session session) throws IOException {
    ScoringJob job =
        new ScoringJob(
            session, model.load(session.hadoop()), options(FileOptions.class).readOptions());
    long rows = job.predict(file.data, options(PredictOptions.class), out, overwrite);
    session.print(String.format(Locale.ROOT, "Wrote %,d rows to %s.\n", rows, out));
  }
}
