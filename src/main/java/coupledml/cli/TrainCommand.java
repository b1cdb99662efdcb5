package coupledml.cli;

import static java.util.Objects.requireNonNull;

import coupledml.FrontEnd;
import coupledml.job.OptionChecks;
import coupledml.job.TrainOptions;
import coupledml.job.TrainingJob;
import coupledml.model.Summary;
import coupledml.report.TextReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code train}, which fill {@link TrainOptions} by name. */
@Command(
    name = "train",
    description = "Train a model, and report whether the privileged columns helped.",
    footer =
        "%nCOLS is a comma-separated list, in which * is a wildcard. A row with an empty label is"
            + " unlabeled.")
final class TrainCommand extends SparkCommand {
  @Mixin FileFlags file = new FileFlags();
  @Mixin StageFlags stage = new StageFlags();

  @Option(
      names = "--label",
      required = true,
      paramLabel = "COL",
      order = 2,
      description = "The column to predict.")
  String label = "";

  @Option(
      names = "--privileged",
      required = true,
      paramLabel = "COLS",
      order = 3,
      description = "The privileged columns (W), which training has but prediction will not.")
  List<String> privileged = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      order = 4,
      description = "The folder for the model and its reports.")
  String out = "";

  @Option(
      names = "--features",
      paramLabel = "COLS",
      order = 5,
      description = "The features (X), which the model reads. Default: every other column.")
  List<String> features = new ArrayList<>();

  @Option(names = "--ignore", paramLabel = "COLS", order = 6, description = "Columns to leave out.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COLS",
      order = 7,
      description = "Columns to read as categories, such as numeric codes.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--numeric",
      paramLabel = "COLS",
      order = 7,
      description = "Columns to read as numbers, even if they look like codes or Unix times.")
  List<String> numeric = new ArrayList<>();

  @Option(
      names = "--local-time",
      paramLabel = "COLS",
      order = 7,
      description = "Dates to read in each cell's own offset or zone, and not in UTC.")
  List<String> localTime = new ArrayList<>();

  @Option(
      names = "--text",
      paramLabel = "COLS",
      order = 7,
      description =
          "Columns of free text. Privileged text is detected without this option. For a feature,"
              + " the model stores words of the text.")
  List<String> text = new ArrayList<>();

  @Option(
      names = "--increasing",
      paramLabel = "COLS",
      order = 13,
      description =
          "The prediction never falls as these columns increase. For additive, and for auto, which"
              + " then trains an additive model.")
  List<String> increasing = new ArrayList<>();

  @Option(
      names = "--decreasing",
      paramLabel = "COLS",
      order = 14,
      description =
          "The prediction never rises as these columns increase. For additive, and for auto, which"
              + " then trains an additive model.")
  List<String> decreasing = new ArrayList<>();

  @Option(
      names = "--unlabeled",
      paramLabel = "FILE",
      order = 8,
      description = "A second table of unlabeled rows. Any label in it is ignored.")
  @Nullable String unlabeled;

  @Option(
      names = "--unlabeled-value",
      paramLabel = "TEXT",
      order = 8,
      description =
          "A label that means 'no label', such as -1. Unlike --missing, it applies to no other"
              + " column.")
  @Nullable String unlabeledValue;

  @Option(
      names = "--task",
      paramLabel = "NAME",
      order = 8,
      description = "regression or classification. Default: inferred from the label.")
  @Nullable String task;

  @Option(
      names = "--keep-labels",
      paramLabel = "N",
      order = 9,
      description =
          "Hide all but N labels, to try the method on a fully labeled table. The hidden labels"
              + " serve as a test set.")
  @Nullable Integer keepLabels;

  @Option(
      names = "--positive",
      paramLabel = "VALUE",
      order = 10,
      description =
          "Of two classes, the one whose probability is reported. Default: 1, true or yes, and"
              + " otherwise the last in sorted order.")
  @Nullable String positive;

  @Option(
      names = "--group",
      paramLabel = "COL",
      order = 11,
      description =
          "The column that groups related rows, such as a patient's ID. Cross-validation keeps each"
              + " group in one fold.")
  @Nullable String group;

  @Option(
      names = "--weight",
      paramLabel = "COL",
      order = 12,
      description = "The column of row weights.")
  @Nullable String weight;

  @Option(
      names = "--by",
      paramLabel = "COL",
      order = 12,
      description =
          "Repeat the report's figures for each segment of this column: each category, each month"
              + " of a date, or five ranges of a number with many values.")
  @Nullable String by;

  @Option(
      names = "--job",
      paramLabel = "FILE",
      order = 40,
      description =
          "A HOCON file with these options as keys. Options on the command line override it.")
  @Nullable String job;

  @Override
  void check() {
    OptionChecks.requireText("--out", out);
    OptionChecks.requireText("--data", file.data);
    options(TrainOptions.class).check();
  }

  @Override
  boolean runWithoutSpark(PrintWriter unused) {
    if (Session.areLocal(file.data)) {
      TrainingJob.checkColumns(file.data, options(TrainOptions.class));
    }
    return false;
  }

  @Override
  void run(Session session) throws IOException {
    train(session, options(TrainOptions.class), file.data, commandLine());
    session.print(
        "\nThe model is in "
            + out
            + ". Open "
            + out.replaceFirst("/$", "")
            + "/report.html for the full report.\n");
  }

  /** Trains, and prints the warnings and the report. */
  static void train(Session session, TrainOptions options, String data, String command)
      throws IOException {
    Summary summary =
        new TrainingJob(session, options, FrontEnd.COMMAND_LINE)
            .onFile(data, command)
            .model()
            .summary();
    summary.warnings().forEach(session.progress()::warn);
    session.print(TextReport.of(summary));
    if (options.stage().learner() == null) {
      session.progress().step("Tip: --learner auto usually gives a more accurate model.");
      session.progress().pause();
    } else if (options.stage().learner().equals("auto")
        && !(options.increasing().isEmpty() && options.decreasing().isEmpty())) {
      session.print(
          "To guarantee the constraints, auto trained an additive model in place of its usual"
              + " blend.\n");
    }
  }

  /** The options as they were given, a job file's included, quoted for a shell. */
  private String commandLine() {
    StringBuilder line = new StringBuilder(Main.LAUNCHER + " train");
    for (picocli.CommandLine.Model.OptionSpec option :
        new LinkedHashSet<>(requireNonNull(spec).commandLine().getParseResult().matchedOptions())) {
      String flag = option.longestName();
      if (option.arity().max() == 0) {
        line.append(' ').append(flag);
      } else if (!flag.equals("--job")) {
        option
            .originalStringValues()
            .forEach(
                value ->
                    line.append(' ')
                        .append(flag)
                        .append(' ')
                        .append(coupledml.Option.shellWord(value)));
      }
    }
    return line.toString();
  }
}
