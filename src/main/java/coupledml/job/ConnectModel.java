package coupledml.job;

import static java.util.Objects.requireNonNull;

import coupledml.spark.Attributes;
import coupledml.spark.ParamFactory;
import coupledml.spark.StageFolders;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Internal: a {@link FrameModel} for a Spark Connect client. Connect can call only a stage's {@code
 * transform} and {@code save}, so every other request is encoded as a call of {@code transform}.
 */
public final class ConnectModel extends Model<ConnectModel> implements MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final transient @Nullable FrameModel model;

  /** An empty model, for Spark's reflection. */
  public ConnectModel() {
    this(Identifiable.randomUID("connectTrainer"), null);
  }

  ConnectModel(String uid, @Nullable FrameModel model) {
    this.uid = uid;
    this.model = model;
    setDefault(options(), "{}");
  }

  /** Reads what the server wrote when it moved the model from its cache to its disk. */
  public static MLReader<ConnectModel> read() {
    return new MLReader<>() {
      @Override
      public ConnectModel load(String path) {
        return new ConnectModel(
            Identifiable.randomUID("connectTrainer"),
            new FrameModel(Trained.of(PipelineModel.load(path)), null));
      }
    };
  }

  public static ConnectModel load(String path) {
    return read().load(path);
  }

  public Param<String> options() {
    return ParamFactory.text(this, "options", "the options of predict, as a JSON object");
  }

  /**
   * The options of an evaluation. While this param is set, {@link #transform} evaluates and does
   * not predict.
   */
  public Param<String> evaluation() {
    return ParamFactory.text(this, "evaluation", "the options of evaluate, as a JSON object");
  }

  public Param<String> againstFiles() {
    return ParamFactory.text(this, "againstFiles", "the files of a model to compare with");
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    return Attributes.answer(data, this::answer)
        .orElseGet(
            () ->
                isSet(evaluation())
                    ? evaluate(data)
                    : model().predict(data, getOrDefault(options())));
  }

  /**
   * Answers a request, which is a method's name followed by a space and its argument. Bytes are
   * returned as Base64.
   */
  private String answer(String question) {
    String[] words = question.split(" ", 2);
    FrameModel teacher = model().teacher();
    try {
      return switch (words[0]) {
        case "summary" -> model().summary();
        case "page" -> model().page();
        case "schema" -> model().schema();
        case "files" -> base64(model().files());
        case "teacher" -> teacher == null ? "" : base64(teacher.files());
        case "toOnnx" -> base64(model().toOnnx(words.length < 2 ? null : Double.valueOf(words[1])));
        case "toSql" -> model().toSql(words[1]);
        default -> throw new IllegalStateException("A model cannot answer " + question);
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private Dataset<Row> evaluate(Dataset<?> data) {
    FrameModel against =
        isSet(againstFiles())
            ? FrameModel.ofFiles(Base64.getDecoder().decode(getOrDefault(againstFiles())))
            : null;
    try {
      FrameModel.Evaluated result = model().evaluate(data, getOrDefault(evaluation()), against);
      return data.sparkSession()
          .createDataFrame(
              List.of(RowFactory.create(result.figures(), result.page(), result.alarms())),
              StructType.fromDDL("figures STRING, page STRING, alarms STRING"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private FrameModel model() {
    return requireNonNull(model, "This model is empty.");
  }

  @Override
  public MLWriter write() {
    return new MLWriter() {
      /**
       * Saves without Spark's own overwrite, which would also delete the user's files in the
       * folder.
       */
      @Override
      public void save(String path) throws IOException {
        if (StageFolders.isLocalMode()) {
          saveImpl(path);
        } else {
          model().save(sparkSession(), path, shouldOverwrite());
        }
      }

      @Override
      public void saveImpl(String path) {
        model().trained().pipeline(sparkSession()).write().saveImpl(path);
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
  public ConnectModel copy(ParamMap extra) {
    return copyValues(new ConnectModel(uid, model), extra);
  }
}
