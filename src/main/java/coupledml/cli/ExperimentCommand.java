package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.experiment.Experiment;
import coupledml.experiment.Outcome;
import coupledml.job.OptionChecks;
import coupledml.output.StagedOutput;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs one of the paper's experiments. */
@Command(
    name = "experiment",
    description = "Repeat one of the paper's experiments, with its figures.")
final class ExperimentCommand extends SparkCommand {
  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  String name = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      order = 1,
      description = "Where results.json and the figures go.")
  String out = "";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      order = 2,
      description = "The folder that holds the public data file. Default: the current one.")
  String data = ".";

  @Option(
      names = "--full",
      order = 3,
      description =
          "Run the paper's exact protocol. Some experiments run a shorter one by default.")
  boolean full;

  @Option(
      names = "--cnn",
      paramLabel = "FILE",
      order = 4,
      description =
          "For pneumonia: the file that cnn_references.py wrote. Its results are added to the"
              + " figure.")
  @Nullable String cnn;

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Experiment.all().keySet().iterator();
    }
  }

  @Override
  void check() {
    OptionChecks.requireOneOf(
        Finding.text("The experiment"), name, List.copyOf(Experiment.all().keySet()));
    OptionChecks.requireText("--out", out);
    OptionChecks.requireText("--data", data);
    if (cnn != null && !name.equals("pneumonia")) {
      throw new BadInputException("--cnn is for the pneumonia experiment. Leave it out.");
    }
  }

  @Override
  void run(Session session) throws IOException {
    StagedOutput.Replaceable replaceable =
        existing ->
            StagedOutput.isEmptyFolder(existing)
                || (existing.names().contains(Outcome.FILE)
                    && new String(existing.read(Outcome.FILE), UTF_8)
                        .contains("\"generator\": \"coupledml "));
    // Only the figures that this run draws again are replaced.
    StagedOutput.Kind kind =
        new StagedOutput.Kind(
            "a folder that experiment wrote",
            replaceable,
            Pattern.compile("/" + Pattern.quote(Outcome.FILE)));
    try (StagedOutput output = new StagedOutput(session.spark(), "--out", out, overwrite, kind)) {
      Outcome outcome =
          requireNonNull(Experiment.all().get(name))
              .run(
                  new Experiment.Setting(
                      session.spark(), data, full, cnn, session.progress()::step));
      outcome.writeTo(output.folder());
      output.commit();
      session.print(outcome.table() + "\nThe results and figures are in " + out + ".\n");
    }
  }
}
