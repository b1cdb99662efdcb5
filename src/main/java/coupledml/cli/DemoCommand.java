package coupledml.cli;

import coupledml.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Trains on a generated table, through the same code as {@code train}. */
@Command(name = "demo", description = "Train on generated data and print the comparison.")
final class DemoCommand extends SparkCommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 1,
      description = "Keep the table, the model and the report in this new folder.")
  @Nullable String out;

  @Override
  void run(Session session) throws IOException {
    Path folder = out == null ? Files.createTempDirectory("coupledml-demo") : Path.of(out);
    Path table = folder.resolve("clinic.csv");
    if (out != null && Files.exists(folder) && !(overwrite && DemoTable.isAt(table))) {
      throw new BadInputException(
          "--out "
              + out
              + " already exists. Give another name, or add --overwrite if the demo wrote it.");
    }
    try {
      Files.writeString(
          Files.createDirectories(folder).resolve(table.getFileName()), DemoTable.csv());
      session.print(DemoTable.STORY + "\n");
      TrainCommand train = new TrainCommand();
      train.file.data = table.toAbsolutePath().toString();
      train.out = folder.resolve("trained").toAbsolutePath().toString();
      train.label = "severity";
      train.privileged = List.of("biopsy,scan");
      train.overwrite = overwrite;
      new TrainingRun(train, session)
          .run(
              "jobs/coupled train --data clinic.csv --label severity --privileged biopsy,scan --out"
                  + " trained");
      session.print(
          out == null
              ? "\nTo keep the table, the model and its HTML report: jobs/coupled demo --out demo\n"
              : "\nOpen " + folder.resolve("trained/report.html") + " for the full report.\n");
    } finally {
      if (out == null) {
        org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
      }
    }
  }
}
