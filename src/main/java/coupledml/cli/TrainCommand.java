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
      description = "W: the columns that only training has.")
  List<String> privileged = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      order = 4,
      description = "Where the model and its reports go.")
  String out = "";

  @Option(
      names = "--features",
      paramLabel = "COLS",
      order = 5,
      description = "X: the model's inputs. Default: every other column.")
  List<String> features = new ArrayList<>();

  @Option(names = "--ignore", paramLabel = "COLS", order = 6, description = "Columns to leave out.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COLS",
      order = 7,
      description = "Numeric codes to one-hot encode.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--numeric",
      paramLabel = "COLS",
      order = 7,
      description = "Columns that stay numbers, whatever they look like.")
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
      description = "Free text. In W it is detected; in X the model stores its words.")
  List<String> text = new ArrayList<>();

  @Option(
      names = "--increasing",
      paramLabel = "COLS",
      order = 13,
      description = "The prediction never falls as these columns increase. For auto and additive.")
  List<String> increasing = new ArrayList<>();

  @Option(
      names = "--decreasing",
      paramLabel = "COLS",
      order = 14,
      description = "The prediction never rises as these columns increase. For auto and additive.")
  List<String> decreasing = new ArrayList<>();

  @Option(
      names = "--unlabeled",
      paramLabel = "FILE",
      order = 8,
      description = "More rows; any label in it is ignored.")
  @Nullable String unlabeled;

  @Option(
      names = "--unlabeled-value",
      paramLabel = "TEXT",
      order = 8,
      description = "A label that means 'no label', such as -1. It touches no other column.")
  @Nullable String unlabeledValue;

  @Option(
      names = "--task",
      paramLabel = "NAME",
      order = 8,
      description = "regression or classification. Default: by the label.")
  @Nullable String task;

  @Option(
      names = "--keep-labels",
      paramLabel = "N",
      order = 9,
      description = "Hide all labels but N; the hidden ones only score the result.")
  @Nullable Integer keepLabels;

  @Option(
      names = "--positive",
      paramLabel = "VALUE",
      order = 10,
      description =
          "The class whose probability is reported. Default: 1, true or yes, else the last.")
  @Nullable String positive;

  @Option(
      names = "--group",
      paramLabel = "COL",
      order = 11,
      description = "Rows of one group never span folds.")
  @Nullable String group;

  @Option(names = "--weight", paramLabel = "COL", order = 12, description = "Row weights.")
  @Nullable String weight;

  @Option(
      names = "--by",
      paramLabel = "COL",
      order = 12,
      description = "Repeat the report's figures for each value, month or fifth of this column.")
  @Nullable String by;

  @Option(
      names = "--job",
      paramLabel = "FILE",
      order = 40,
      description = "A HOCON file with these options as keys; flags win.")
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
