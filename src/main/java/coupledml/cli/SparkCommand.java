package coupledml.cli;

import static java.util.Objects.requireNonNull;

import coupledml.io.table.CatalogTable;
import coupledml.job.NamedOptions;
import coupledml.job.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that runs on Spark, with the options that all such commands take. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class SparkCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 90,
      description = "The Spark master. Default: spark-submit's, or local[*].")
  @Nullable String master;

  @Option(
      names = "--overwrite",
      order = 91,
      description = "Replace the output, if this command wrote it before.")
  boolean overwrite;

  @Option(names = "--quiet", order = 92, description = "Show no progress.")
  boolean quiet;

  @Option(names = "--verbose", order = 93, description = "Show Spark's log, and stack traces.")
  boolean verbose;

  /** Refuses bad options before Spark is started. */
  void check() {}

  abstract void run(Session session) throws IOException;

  /** The exit status of a run that has finished its work. */
  int status() {
    return 0;
  }

  /** Does any work that needs no Spark, and returns whether that completed the command. */
  boolean runWithoutSpark(PrintWriter out) throws IOException {
    return false;
  }

  /** Whether {@link #run} can take a session without Spark. */
  boolean fitsOnDriver() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    check();
    picocli.CommandLine line = requireNonNull(spec).commandLine();
    StopSignal signal = new StopSignal();
    Session.configureLogs(verbose);
    try {
      if (signal.during(() -> runWithoutSpark(line.getOut()))) {
        return 0;
      }
      Progress progress = new Progress(line.getErr(), quiet);
      try (Session session =
          master == null && fitsOnDriver()
              ? new Session(progress, line.getOut())
              : Session.start(master, readsCatalog(), progress, line.getOut())) {
        return signal.during(
            () -> {
              run(session);
              return status();
            });
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (!signal.received()) {
        throw e;
      }
      // This is printed here because the JVM may halt as soon as the signal is closed.
      return signal.report(verbose, line.getErr());
    } finally {
      signal.close();
    }
  }

  private boolean readsCatalog() {
    return Stream.of("--data", "--unlabeled")
        .map(requireNonNull(spec)::findOption)
        .anyMatch(
            flag ->
                flag != null && CatalogTable.isNamedBy(String.valueOf(flag.<Object>getValue())));
  }

  /** Fills a record of options from the flags with the same names. */
  final <R> R options(Class<R> type) {
    Map<String, Object> values = new HashMap<>();
    for (String name : NamedOptions.names(type)) {
      values.put(name, requireNonNull(spec).findOption("--" + name).getValue());
    }
    return NamedOptions.fill(type, values);
  }
}
