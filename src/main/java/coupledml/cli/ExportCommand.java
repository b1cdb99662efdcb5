package coupledml.cli;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.job.OptionChecks;
import coupledml.model.dialect.Dialect;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.sql.SqlModel;
import coupledml.output.StagedOutput;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a saved model as ONNX, as SQL, or as both. */
@Command(name = "export", description = "Write a model, column encoding included, as ONNX or SQL.")
final class ExportCommand extends SparkCommand {
  @Mixin ModelFlag model = new ModelFlag();

  @Option(names = "--onnx", paramLabel = "FILE", order = 1, description = "The ONNX file to write.")
  String onnx = "";

  @Option(
      names = "--sql",
      paramLabel = "FILE",
      order = 2,
      description = "The SQL file to write, for an additive, linear or logistic model.")
  String sql = "";

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      order = 3,
      description = "For --sql: spark, or ansi for PostgreSQL and DuckDB. Default: spark.")
  @Nullable String dialect;

  @Mixin IntervalFlag interval = new IntervalFlag();

  @Override
  void check() {
    interval.check();
    model.check();
    refuseBlank("--onnx", onnx);
    refuseBlank("--sql", sql);
    if (onnx.isEmpty() && sql.isEmpty()) {
      throw new BadInputException("Name the file to write with --onnx or --sql.");
    }
    if (onnx.equals(sql)) {
      throw new BadInputException("--onnx and --sql name the same file. Give each its own.");
    }
    if (dialect != null && sql.isEmpty()) {
      throw new BadInputException("--dialect is for SQL. Give --sql too, or leave it out.");
    }
    if (interval.level != null && onnx.isEmpty()) {
      throw new BadInputException(
          "The SQL has no intervals. Leave out --interval, or give --onnx.");
    }
    dialect();
  }

  private void refuseBlank(String flag, String value) {
    if (requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(flag)) {
      OptionChecks.requireText(flag, value);
    }
  }

  private Dialect dialect() {
    return dialect == null ? Dialect.SPARK : Dialect.named(dialect);
  }

  @Override
  boolean runWithoutSpark(PrintWriter out) throws IOException {
    if (!Session.areLocal(model.folder, onnx, sql)) {
      return false;
    }
    out.print(export(new Configuration()));
    return true;
  }

  @Override
  void run(Session session) throws IOException {
    session.print(export(HadoopFolder.configuration(session.spark())));
  }

  /**
   * Writes both files before committing either, so that if one export is refused, neither file
   * appears.
   */
  private String export(Configuration hadoop) throws IOException {
    try (StagedOutput onnxFile = stage(hadoop, "--onnx", onnx);
        StagedOutput sqlFile = stage(hadoop, "--sql", sql)) {
      TableModel loaded = model.load(hadoop);
      if (onnxFile != null) {
        onnxFile.scratch().write(onnxFile.name(), OnnxModel.of(loaded, interval.level));
      }
      if (sqlFile != null) {
        String text = SqlModel.of(loaded, dialect());
        sqlFile.scratch().write(sqlFile.name(), text.getBytes(StandardCharsets.UTF_8));
      }
      return commit(onnxFile, onnx) + commit(sqlFile, sql);
    }
  }

  private @Nullable StagedOutput stage(Configuration hadoop, String flag, String path)
      throws IOException {
    return path.isEmpty()
        ? null
        : new StagedOutput(HadoopFolder.of(hadoop, path), flag, overwrite, StagedOutput.Kind.FILE);
  }

  private static String commit(@Nullable StagedOutput file, String path) throws IOException {
    if (file == null) {
      return "";
    }
    file.commit();
    return "Wrote " + path + ".\n";
  }
}
