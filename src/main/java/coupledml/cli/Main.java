package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.BadInputException;
import coupledml.Release;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.hadoop.fs.FSError;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point, for {@code jobs/coupled} and for {@code spark-submit}. */
@Command(
    name = "coupled",
    description =
        "Coupled Training: learn from few labels, many unlabeled rows, and columns that only"
            + " training has.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      TrainCommand.class,
      PredictCommand.class,
      EvaluateCommand.class,
      ExportCommand.class,
      ExperimentCommand.class,
      DemoCommand.class,
      ClasspathCommand.class
    })
public final class Main {
  static final int BAD_INPUT = 2;
  static final int FAILED = 1;
  static final int ALARM = 3;
  static final int INTERRUPTED = 130;

  /**
   * The name of the launcher, for the commands that messages show. The Python package sets its own.
   */
  static final String LAUNCHER = System.getProperty("coupledml.launcher", "jobs/coupled");

  private Main() {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Release.NAME};
    }
  }

  /**
   * Exits with 0 when done, 2 for bad input or usage, 3 for an alarm of evaluate, and 1 for
   * anything else.
   */
  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    int status = YarnApplication.isClusterMode() ? runOnYarn(args, out, err) : run(args, out, err);
    // Do not call exit on success. In cluster mode, YARN treats any call of exit as a failure.
    if (status != 0) {
      System.exit(status);
    }
  }

  private static int runOnYarn(String[] args, PrintWriter out, PrintWriter err) {
    StringWriter failure = new StringWriter();
    int status = run(args, out, err, new PrintWriter(failure));
    err.print(failure);
    err.flush();
    if (status == BAD_INPUT) {
      YarnApplication.failWithoutRetry(failure.toString().strip());
    } else if (status == ALARM) {
      YarnApplication.failWithoutRetry("evaluate raised an alarm. The driver's output says which.");
    } else if (status == FAILED) {
      throw new YarnApplication.Failure(failure.toString().strip());
    }
    return status;
  }

  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return run(args, out, err, err);
  }

  /**
   * Returns a parser that knows only the command that the arguments name, or all commands if they
   * name none. Reading the flags of all would take a tenth of a short command's time.
   */
  private static CommandLine parser(String[] args) {
    Command main = Main.class.getAnnotation(Command.class);
    for (Class<?> command : main.subcommands()) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        CommandSpec parent =
            CommandSpec.create()
                .name(main.name())
                .scopeType(main.scope())
                .mixinStandardHelpOptions(true)
                .versionProvider(new Version());
        return new CommandLine(parent).addSubcommand(command);
      }
    }
    return new CommandLine(new Main());
  }

  /** Progress and warnings go to {@code err}, and the reason for a failure to {@code failure}. */
  private static int run(String[] args, PrintWriter out, PrintWriter err, PrintWriter failure) {
    CommandLine line =
        parser(args)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setUsageHelpWidth(100)
            .setParameterExceptionHandler((e, unused) -> Failures.usage(e, failure))
            .setExecutionExceptionHandler(
                (e, command, parsed) ->
                    Failures.report(e, List.of(args).contains("--verbose"), failure));
    try {
      return line.execute(JobFileFlags.expand(args));
    } catch (BadInputException | OutOfMemoryError | FSError e) {
      return Failures.report(e, List.of(args).contains("--verbose"), failure);
    } finally {
      out.flush();
      err.flush();
    }
  }
}
