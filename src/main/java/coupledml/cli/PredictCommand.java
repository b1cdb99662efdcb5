package coupledml.cli;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.columns.ScoringTable;
import coupledml.io.output.OutputFormat;
import coupledml.io.output.PredictionColumns;
import coupledml.io.output.PredictionWriter;
import coupledml.io.output.StagedOutput;
import coupledml.io.table.Table;
import coupledml.io.table.TableLog;
import coupledml.io.table.TableReader;
import coupledml.model.encoding.Cells;
import coupledml.model.format.TableModel;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a table again, with the model's predictions added. */
@Command(name = "predict", description = "Add predictions to a table. It needs only the X columns.")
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
      description = "Put this before the names of the new columns.")
  String prefix = "";

  @Override
  void check() {
    super.check();
    OutputFormat.of(out);
    if (!prefix.matches("(\\p{L}[\\p{L}\\p{N}_ .-]*)?")) {
      throw new BadInputException(
          "--prefix must start with a letter and go on with letters, digits or _, but is "
              + Cells.quote(prefix)
              + ".");
    }
  }

  @Override
  void run(Session session) throws IOException {
    OutputFormat format = OutputFormat.of(out);
    TableModel loaded = model.load(session);
    HadoopFolder input = HadoopFolder.of(session.spark(), file.data);
    StagedOutput.Kind kind =
        new StagedOutput.Kind(
            "a table apart from the input, with no other files or log in it",
            existing -> isTable(existing, format) && !overlaps(existing, input),
            Pattern.compile("(/" + StagedOutput.SPARK_FILE + "?)?"));
    try (StagedOutput output = new StagedOutput(session.spark(), "--out", out, overwrite, kind)) {
      Table table =
          open(
              session,
              loaded,
              format.isDelimited() ? TableReader.Purpose.COPY_AS_TEXT : TableReader.Purpose.COPY);
      PredictionColumns added = new PredictionColumns(prefix, loaded.encoding().label().classes());
      added.requireNewIn(table);
      ScoringTable scoring = new ScoringTable(session.spark(), table, loaded, false);
      session.progress().step("Predicting");
      PredictionWriter.write(
          session.spark(), table, scoring.scored(), added, format, output.scratch(), output.name());
      output.commit();
      scoring.warnings().forEach(session.progress()::warn);
      session.print(String.format(Locale.ROOT, "Wrote %,d rows to %s.\n", scoring.rowCount(), out));
    }
  }

  /** A folder may hold hidden files of the user's. Any other would be read as part of the table. */
  private static boolean isTable(HadoopFolder existing, OutputFormat format) throws IOException {
    String part = "(?=.*\\.(parquet|orc)$)" + StagedOutput.SPARK_FILE;
    // New parts beside an old log would break the table that the log describes.
    if (TableLog.among(existing.files(), existing.path(), existing.names()) != null) {
      return false;
    }
    return existing.files().getFileStatus(existing.path()).isFile()
        || (!format.isOneFile()
            && existing.names().stream()
                .allMatch(
                    name -> name.matches("[._][^=]*|" + StagedOutput.SYSTEM_FOLDER + "|" + part)));
  }

  private static boolean overlaps(HadoopFolder output, HadoopFolder input) throws IOException {
    List<Path> sources = List.of(input.path());
    if (!input.files().exists(input.path())) {
      FileStatus[] matches = input.files().globStatus(input.path());
      sources =
          matches == null ? List.of() : Arrays.stream(matches).map(FileStatus::getPath).toList();
    }
    String written = output.resolved() + "/";
    for (Path source : sources) {
      String read = new HadoopFolder(input.files(), source).resolved() + "/";
      if (read.startsWith(written) || written.startsWith(read)) {
        return true;
      }
    }
    return false;
  }
}
