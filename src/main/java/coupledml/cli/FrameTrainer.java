package coupledml.cli;

import coupledml.BadInputException;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.spark.ParamFactory;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import picocli.CommandLine;

/**
 * Internal: the {@code train} command on a DataFrame, for Python's {@code coupledml.train}. It is
 * an estimator, since those are what a classic session and Spark Connect can both call.
 */
public final class FrameTrainer extends Estimator<FrameModel> {
  private static final long serialVersionUID = 1L;
  static final String FRAME = "the frame";
  // The command line requires --out, and this stands for none.
  private static final String NO_FOLDER = "(none)";

  private final String uid;
  private final transient StringWriter log = new StringWriter();

  public FrameTrainer() {
    this(Identifiable.randomUID("frameTrainer"));
  }

  public FrameTrainer(String uid) {
    this.uid = uid;
  }

  /** The flags of {@code train}, but for {@code --data}. */
  public StringArrayParam flags() {
    return new StringArrayParam(this, "flags", "the flags of train");
  }

  public Param<String> unlabeledView() {
    return ParamFactory.text(this, "unlabeledView", "a temporary view of more unlabeled rows");
  }

  public Param<String> call() {
    return ParamFactory.text(this, "call", "the user's call, for the report");
  }

  /** Connect loads only classes that have a public Python twin, so loading is a fit too. */
  public Param<String> saved() {
    return ParamFactory.text(this, "saved", "a folder to load, in place of training");
  }

  /** The lines of progress so far. */
  public String progress() {
    return log.toString();
  }

  @Override
  public FrameModel fit(Dataset<?> data) {
    if (isSet(saved())) {
      return FrameModel.load(getOrDefault(saved()));
    }
    TrainCommand command = parse(getOrDefault(flags()));
    try (Session session =
            new Session(data.sparkSession(), new Progress(new PrintWriter(log), command.quiet));
        TrainedFolder output =
            command.out.equals(NO_FOLDER)
                ? null
                : new TrainedFolder(session.spark(), command.out, command.overwrite)) {
      session.progress().step("Reading the frame");
      ReadOptions options = command.file.options();
      Table unlabeled =
          isSet(unlabeledView())
              ? FrameTable.open(
                  session.spark(),
                  data.sparkSession().table(getOrDefault(unlabeledView())),
                  "the unlabeled frame",
                  options)
              : command.unlabeled == null
                  ? null
                  : TableReader.open(session.spark(), command.unlabeled, options);
      Trained trained =
          new TrainingRun(command, session)
              .train(
                  FrameTable.open(session.spark(), data, FRAME, options),
                  unlabeled,
                  getOrDefault(call()));
      if (output != null) {
        output.save(trained);
      }
      return new FrameModel(uid, trained);
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      Failures.rethrowBadInput(e);
      throw new IllegalStateException(
          "Training failed: " + ExceptionUtils.getRootCauseMessage(e), e);
    }
  }

  private static TrainCommand parse(String[] flags) {
    TrainCommand command = new TrainCommand();
    CommandLine line = new CommandLine(command).setExpandAtFiles(false);
    List<String> args =
        new ArrayList<>(
            List.of(
                JobFile.expand(
                    Stream.concat(Stream.of("train", "--data=frame"), Arrays.stream(flags))
                        .toArray(String[]::new),
                    line)));
    if (args.stream().noneMatch(flag -> flag.startsWith("--out="))) {
      args.add("--out=" + NO_FOLDER);
    }
    try {
      line.parseArgs(args.stream().skip(1).toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new BadInputException(Failures.explain(e), e);
    }
    command.stage.learner = Objects.requireNonNullElse(command.stage.learner, "auto");
    command.check();
    return command;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return schema;
  }

  @Override
  public FrameTrainer copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
