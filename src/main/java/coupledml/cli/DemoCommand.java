package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.job.NamedOptions;
import coupledml.job.TrainOptions;
import coupledml.model.format.LocalFolder;
import coupledml.output.StagedOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
    String rows = DemoTable.csv();
    if (out != null && Files.exists(folder) && !(overwrite && isOurs(table, rows))) {
      throw new BadInputException(
          "--out "
              + out
              + " already exists. Give another name, or add --overwrite if the demo wrote it and"
              + " its table is unchanged.");
    }
    try {
      try (StagedOutput output =
          new StagedOutput(
              session.spark(), "--out", local(table), overwrite, StagedOutput.Kind.FILE)) {
        output.scratch().write(output.name(), rows.getBytes(UTF_8));
        output.commit();
      }
      session.print(DemoTable.STORY + "\n");
      Map<String, Object> options =
          Map.of(
              "label",
              "severity",
              "privileged",
              "biopsy,scan,note",
              "learner",
              "auto",
              "out",
              local(folder.resolve("trained")),
              "overwrite",
              overwrite);
      TrainCommand.train(
          session,
          NamedOptions.fill(TrainOptions.class, options),
          local(table),
          Main.LAUNCHER
              + " train --data clinic.csv --label severity --privileged biopsy,scan,note"
              + " --learner auto --out trained");
      session.print(
          out == null
              ? "\nTo keep the table, the model and its HTML report: "
                  + Main.LAUNCHER
                  + " demo --out demo\n"
              : "\nOpen " + folder.resolve("trained/report.html") + " for the full report.\n");
    } finally {
      if (out == null) {
        org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
      }
    }
  }

  /**
   * Returns whether the demo may overwrite the folder: its table is exactly the one that the demo
   * writes, or a killed demo left only hidden folders.
   */
  private static boolean isOurs(Path table, String rows) throws IOException {
    if (DemoTable.isAt(table)) {
      return Arrays.equals(Files.readAllBytes(table), rows.getBytes(UTF_8));
    }
    Path folder = table.toAbsolutePath().getParent();
    List<String> names = new LocalFolder(requireNonNull(folder)).names();
    return Files.isDirectory(folder)
        && !Files.exists(table)
        && (names.stream().allMatch(name -> name.matches(StagedOutput.SYSTEM_FOLDER))
            || names.stream().anyMatch(name -> name.startsWith("." + table.getFileName() + ".")));
  }

  /**
   * Adds the {@code file:} scheme. On a cluster, a path without one would refer to the default file
   * system.
   */
  private static String local(Path path) {
    return "file:" + path.toAbsolutePath().toUri().getPath();
  }
}
