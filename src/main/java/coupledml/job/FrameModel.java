package coupledml.job;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.cluster.HadoopFolder;
import coupledml.io.table.ReadOptions;
import coupledml.model.dialect.Dialect;
import coupledml.model.format.Folder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.ZipFolder;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.sql.SqlModel;
import coupledml.report.EvaluationPage;
import coupledml.report.EvaluationReport;
import coupledml.report.EvaluationText;
import coupledml.spark.Attributes;
import coupledml.spark.ParamFactory;
import coupledml.spark.StageFolders;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Internal: what {@link FrameTrainer} returns. It transforms as {@code predict} does, and saves the
 * folder of {@code train}.
 */
public final class FrameModel extends Model<FrameModel> implements MLWritable {
  private static final long serialVersionUID = 1L;

  private static final String ONNX = "onnx";
  private static final String SQL = "sql ";

  private final String uid;
  private final @Nullable Trained trained;

  /** It may hold training rows, so it is left out of whatever this model is saved as. */
  private final transient @Nullable Trained teacher;

  /** An empty model, for Spark's reflection. */
  public FrameModel() {
    this(Identifiable.randomUID("frameTrainer"), null);
  }

  FrameModel(String uid, @Nullable Trained trained) {
    this(uid, trained, trained == null ? null : trained.teacher().orElse(null));
  }

  private FrameModel(String uid, @Nullable Trained trained, @Nullable Trained teacher) {
    this.uid = uid;
    this.teacher = teacher;
    this.trained = trained;
    setDefault(options(), "{}");
  }

  public static MLReader<FrameModel> read() {
    return new MLReader<>() {
      @Override
      public FrameModel load(String path) {
        String uid = Identifiable.randomUID("frameTrainer");
        return StageFolders.isLocalMode()
            ? new FrameModel(uid, Trained.of(PipelineModel.load(path)))
            : new FrameModel(uid, from(sparkSession(), path), teacherIn(sparkSession(), path));
      }
    };
  }

  /** Null if there is none, or if this user may read the model but not its private teacher. */
  private static @Nullable Trained teacherIn(SparkSession spark, String path) {
    try {
      Folder folder = HadoopFolder.of(spark, path);
      return folder.names().contains(TrainedFolder.TEACHER)
          ? Trained.read(folder.child(TrainedFolder.TEACHER))
          : null;
    } catch (IOException | BadInputException e) {
      LoggerFactory.getLogger(FrameModel.class)
          .warn("The teacher in {} was not loaded: {}", path, e.getMessage());
      return null;
    }
  }

  /** The model in what {@link #attribute} gave as {@code files}. */
  public static FrameModel ofFiles(String base64) {
    try {
      return new FrameModel(
          Identifiable.randomUID("frameTrainer"),
          Trained.read(ZipFolder.of(Base64.getDecoder().decode(base64))));
    } catch (IOException e) {
      throw new BadInputException("The model's files are damaged: " + e.getMessage(), e);
    }
  }

  private static String files(Trained model) {
    try {
      ZipFolder folder = new ZipFolder();
      model.save(folder.child("model"));
      return Base64.getEncoder().encodeToString(folder.toArchive());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Scores a few rows on the driver; see {@link LocalRows}. */
  public String predictRows(String columns, String options) {
    return PythonCalls.worded(
        () -> ScoringJob.predict(trained().tableModel(), columns, predictOptions(options)));
  }

  private static PredictOptions predictOptions(String json) {
    return NamedOptions.fill(
        PredictOptions.class,
        NamedOptions.fromJson(json, NamedOptions.names(PredictOptions.class)));
  }

  private static Trained from(SparkSession spark, String path) {
    try {
      return Trained.read(HadoopFolder.of(spark, path));
    } catch (IOException e) {
      throw new BadInputException("Cannot read the model in " + path + ": " + e.getMessage(), e);
    }
  }

  public static FrameModel load(String path) {
    return PythonCalls.worded(() -> read().load(path));
  }

  public Param<String> options() {
    return ParamFactory.text(this, "options", "the options of predict, as a JSON object");
  }

  /** While this is set, {@link #transform} evaluates, since Spark Connect can call nothing else. */
  public Param<String> evaluation() {
    return ParamFactory.text(this, "evaluation", "the options of evaluate, as a JSON object");
  }

  public Param<String> againstFiles() {
    return ParamFactory.text(this, "againstFiles", "the files of a model to compare with");
  }

  /**
   * Those of {@link Attributes}, the columns of X and the classes as JSON, the saved files of the
   * model or of its teacher as a ZIP archive in Base64, the SQL, whose name goes on with its
   * dialect, or the ONNX model in Base64, whose name may go on with the level of its intervals.
   */
  public String attribute(String name) {
    if (name.startsWith(ONNX)) {
      String level = name.substring(ONNX.length()).strip();
      Double coverage = level.isEmpty() ? null : Double.valueOf(level);
      return Base64.getEncoder()
          .encodeToString(PythonCalls.worded(() -> OnnxModel.of(trained().tableModel(), coverage)));
    }
    if (name.startsWith(SQL)) {
      String dialect = name.substring(SQL.length());
      return PythonCalls.worded(() -> SqlModel.of(trained().tableModel(), Dialect.named(dialect)));
    }
    return switch (name) {
      case "columnsAndClasses" ->
          new Gson()
              .toJson(
                  List.of(
                      trained().encoding().features().names(),
                      trained().encoding().label().classes()));

      case "files" -> files(trained());
      case "teacherFiles" -> teacher == null ? "" : files(teacher);
      default -> Attributes.of(trained().model(), name);
    };
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    return PythonCalls.worded(
        () ->
            Attributes.answer(data, this::attribute)
                .orElseGet(() -> isSet(evaluation()) ? evaluate(data) : predict(data)));
  }

  private Dataset<Row> predict(Dataset<?> data) {

    Progress silent = new Progress(new PrintWriter(Writer.nullWriter()), true);
    try (JobSession session = new JobSession(JobSession.copyOf(data.sparkSession()), silent)) {
      return new ScoringJob(session, trained().tableModel(), ReadOptions.DETECT)
          .predict(data, predictOptions(getOrDefault(options())));
    }
  }

  /** One row, with the JSON of the figures, the page, and the alarms in words. */
  private Dataset<Row> evaluate(Dataset<?> data) {
    EvaluateOptions options = EvaluateOptions.fromJson(getOrDefault(evaluation()));
    Progress silent = new Progress(new PrintWriter(Writer.nullWriter()), true);
    EvaluationReport report;
    try (JobSession session = new JobSession(JobSession.copyOf(data.sparkSession()), silent)) {
      EvaluationJob job = new EvaluationJob(session, options, FrontEnd.PYTHON, saved(trained()));
      if (teacher != null) {
        job.useTeacher(saved(teacher));
      }
      if (isSet(againstFiles())) {
        job.compareWith(ofFiles(getOrDefault(againstFiles())).trained().tableModel());
      }
      report = job.onFrame(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Row answer =
        RowFactory.create(
            report.toJson(), EvaluationPage.of(report), EvaluationText.alarms(report));
    return data.sparkSession()
        .createDataFrame(
            List.of(answer), StructType.fromDDL("figures STRING, page STRING, alarms STRING"));
  }

  private static SavedModel saved(Trained trained) {
    return new SavedModel(trained.tableModel(), trained.model().summary());
  }

  private Trained trained() {
    return requireNonNull(trained, "This model is empty.");
  }

  @Override
  public MLWriter write() {
    return new MLWriter() {
      /** Spark's own overwrite would delete the user's files in the folder too. */
      @Override
      public void save(String path) throws IOException {
        if (StageFolders.isLocalMode()) {
          saveImpl(path);
          return;
        }
        try (TrainedFolder folder = new TrainedFolder(sparkSession(), path, shouldOverwrite())) {
          folder.save(trained());
        } catch (BadInputException e) {
          throw e.wordedFor(FrontEnd.PYTHON);
        }
      }

      @Override
      public void saveImpl(String path) {
        trained().pipeline(sparkSession()).write().saveImpl(path);
      }
    };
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
  public FrameModel copy(ParamMap extra) {
    return copyValues(new FrameModel(uid, trained, teacher), extra);
  }
}
