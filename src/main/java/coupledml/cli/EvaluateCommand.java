package coupledml.cli;

import coupledml.job.EvaluateOptions;
import coupledml.job.EvaluationJob;
import coupledml.job.FileOptions;
import coupledml.report.EvaluationReport;
import coupledml.report.EvaluationText;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints a model's quality on a table, and how that table differs from training. */
@Command(
    name = "evaluate",
    description =
        "Measure a model on new rows: its quality if they have labels, their drift since training,"
            + " and the error that the teacher expects.")
final class EvaluateCommand extends ModelCommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 2,
      description = "Write evaluation.json and evaluation.html into this folder.")
  @Nullable String out;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      order = 4,
      description = "For two classes, predict the positive one above this probability.")
  @Nullable Double threshold;

  @Option(
      names = "--by",
      paramLabel = "COL",
      order = 5,
      description = "Repeat the figures for each value of this column, or each month of a date.")
  @Nullable String by;

  @Option(
      names = "--against",
      paramLabel = "DIR",
      order = 6,
      description = "Compare with the model in this folder.")
  @Nullable String against;

  @Option(
      names = "--against-column",
      paramLabel = "COL",
      order = 7,
      description = "Compare with the predictions in this column.")
  @Nullable String againstColumn;

  @Option(
      names = "--weight",
      paramLabel = "COL",
      order = 8,
      description = "The column of row weights.")
  @Nullable String weight;

  @Option(
      names = "--group",
      paramLabel = "COL",
      order = 9,
      description =
          "The column that groups related rows, such as a patient's ID. Confidence intervals then"
              + " count groups in place of rows.")
  @Nullable String group;

  @Option(
      names = "--fail-on-alarm",
      order = 10,
      description = "Exit with status 3 if any alarm is raised.")
  boolean failOnAlarm;

  private boolean alarmed;

  @Override
  void check() {
    super.check();
    options(EvaluateOptions.class);
  }

  @Override
  boolean fitsOnDriver() {
    return by == null && isSmallAndLocal(out == null ? "" : out, against == null ? "" : against);
  }

  @Override
  void run(Session session) throws IOException {
    EvaluationReport report =
        EvaluationJob.ofFolder(session, options(EvaluateOptions.class), model.folder)
            .onFile(file.data, options(FileOptions.class).readOptions());
    report.warnings().forEach(session.progress()::warn);
    session.print(EvaluationText.of(report));
    if (out != null) {
      session.print("\nWrote evaluation.json and evaluation.html to " + out + ".\n");
    }
    alarmed = report.anyAlarm();
  }

  @Override
  int status() {
    return failOnAlarm && alarmed ? Main.ALARM : 0;
  }
}
