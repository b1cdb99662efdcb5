package coupledml.job;

import com.google.gson.Gson;
import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.cluster.HadoopFolder;
import coupledml.io.table.ReadOptions;
import coupledml.model.dialect.Dialect;
import coupledml.model.format.Folder;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.ZipFolder;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.sql.SqlModel;
import coupledml.report.EvaluationPage;
import coupledml.report.EvaluationReport;
import coupledml.report.EvaluationText;
import coupledml.report.HtmlReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Internal: the service behind Python's {@code train}, {@code load} and {@code Model}. Options come
 * as a JSON object of keywords, and errors are worded for Python. Only a method that takes a
 * session or a {@code Dataset} needs Spark to be running.
 */
public final class FrameModel {
  private final Trained trained;

  /** The kept teacher. It may hold training rows, so it is never saved with this model. */
  private final @Nullable Trained teacher;

  /** The new columns as Arrow streams, one for each stream of the input, and the warnings. */
  public record Predicted(List<byte[]> streams, List<String> warnings) {}

  /** The JSON of an evaluation's figures, its page, and its alarms in words. */
  public record Evaluated(String figures, String page, String alarms) {}

  FrameModel(Trained trained, @Nullable Trained teacher) {
    this.trained = trained;
    this.teacher = teacher;
  }

  /**
   * Runs the {@code train} command on a frame.
   *
   * @param call what the user typed, for the report
   * @param log receives the lines of progress
   */
  public static FrameModel train(
      Dataset<?> data, @Nullable Dataset<?> unlabeled, String options, String call, Writer log) {
    return PythonCalls.worded(
        () -> {
          TrainOptions parsed = TrainOptions.fromJson(options);
          Progress progress = new Progress(new PrintWriter(log), parsed.quiet());
          try (JobSession session = sessionFor(data, progress)) {
            Trained trained =
                new TrainingJob(session, parsed, FrontEnd.PYTHON).onFrame(data, unlabeled, call);
            return new FrameModel(trained, trained.teacher().orElse(null));
          } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            throw new IllegalStateException(
                "Training failed: " + ExceptionUtils.getRootCauseMessage(e), e);
          }
        });
  }

  /**
   * Loads a model from any path that the session can reach. If {@code spark} is null, the path must
   * be local.
   */
  public static FrameModel load(@Nullable SparkSession spark, String path) {
    return PythonCalls.worded(
        () -> {
          try {
            Folder folder =
                spark == null ? new LocalFolder(Path.of(path)) : HadoopFolder.of(spark, path);
            return new FrameModel(Trained.read(folder), teacherIn(folder));
          } catch (IOException e) {
            throw new BadInputException(
                "Cannot read the model in " + path + ": " + e.getMessage(), e);
          }
        });
  }

  /**
   * Returns the teacher in the folder. It is null if there is none, or if this user may read the
   * model but not the teacher.
   */
  private static @Nullable Trained teacherIn(Folder folder) {
    try {
      return folder.names().contains(TrainedFolder.TEACHER)
          ? Trained.read(folder.child(TrainedFolder.TEACHER))
          : null;
    } catch (IOException | BadInputException e) {
      LoggerFactory.getLogger(FrameModel.class)
          .warn("The teacher in {} was not loaded: {}", folder.location(), e.getMessage());
      return null;
    }
  }

  /** Loads a model from an archive that {@link #files} returned. */
  public static FrameModel ofFiles(byte[] archive) {
    try {
      return new FrameModel(Trained.read(ZipFolder.of(archive)), null);
    } catch (IOException e) {
      throw new BadInputException("The model's files are damaged: " + e.getMessage(), e);
    }
  }

  /** The saved model's files as a ZIP archive, without the teacher. */
  public byte[] files() throws IOException {
    ZipFolder folder = new ZipFolder();
    trained.save(folder.child("model"));
    return folder.toArchive();
  }

  /** Writes the folder of {@code train}, without the teacher. */
  public void save(SparkSession spark, String path, boolean overwrite) throws IOException {
    try (TrainedFolder folder = new TrainedFolder(spark, path, overwrite)) {
      folder.save(trained);
    } catch (BadInputException e) {
      throw e.wordedFor(FrontEnd.PYTHON);
    }
  }

  /** The kept teacher, or null. */
  public @Nullable FrameModel teacher() {
    return teacher == null ? null : new FrameModel(teacher, null);
  }

  /** The text of {@code report.json}. */
  public String summary() {
    return trained.model().summary().toJson();
  }

  /** The text of {@code report.html}. */
  public String page() {
    return HtmlReport.of(trained.model().summary());
  }

  /** The JSON of a {@link FrameSchema}. */
  public String schema() {
    return new Gson().toJson(FrameSchema.of(trained, teacher));
  }

  /** The model as ONNX, with intervals if a level is given. */
  public byte[] toOnnx(@Nullable Double level) {
    return PythonCalls.worded(() -> OnnxModel.of(trained.tableModel(), level));
  }

  /** The model as SQL in the named dialect. */
  public String toSql(String dialect) {
    return PythonCalls.worded(() -> SqlModel.of(trained.tableModel(), Dialect.named(dialect)));
  }

  /** Scores the rows of one or more Arrow streams in this JVM. */
  public Predicted predictArrow(List<byte[]> streams, String options) {
    return PythonCalls.worded(
        () -> ScoringJob.predict(trained.tableModel(), streams, predictOptions(options)));
  }

  /** The frame with the new columns, the last of which has the warnings in its metadata. */
  public Dataset<Row> predict(Dataset<?> data, String options) {
    return PythonCalls.worded(
        () -> {
          try (JobSession session = sessionFor(data, silent())) {
            return new ScoringJob(session, trained.tableModel(), ReadOptions.DETECT)
                .predict(data, predictOptions(options));
          }
        });
  }

  private static PredictOptions predictOptions(String json) {
    return NamedOptions.fill(
        PredictOptions.class,
        NamedOptions.fromJson(json, NamedOptions.names(PredictOptions.class)));
  }

  /** Runs the {@code evaluate} command on a frame, and compares with another model if given. */
  public Evaluated evaluate(Dataset<?> data, String options, @Nullable FrameModel against)
      throws IOException {
    return PythonCalls.worded(
        () -> {
          EvaluateOptions parsed = EvaluateOptions.fromJson(options);
          try (JobSession session = sessionFor(data, silent())) {
            EvaluationJob job = new EvaluationJob(session, parsed, FrontEnd.PYTHON, saved(trained));
            if (teacher != null) {
              job.useTeacher(saved(teacher));
            }
            if (against != null) {
              job.compareWith(against.trained.tableModel());
            }
            EvaluationReport report = job.onFrame(data);
            return new Evaluated(
                report.toJson(), EvaluationPage.of(report), EvaluationText.alarms(report));
          }
        });
  }

  Trained trained() {
    return trained;
  }

  private static SavedModel saved(Trained trained) {
    return new SavedModel(trained.tableModel(), trained.model().summary());
  }

  private static JobSession sessionFor(Dataset<?> data, Progress progress) {
    return new JobSession(JobSession.copyOf(data.sparkSession()), progress);
  }

  private static Progress silent() {
    return new Progress(new PrintWriter(Writer.nullWriter()), true);
  }
}
