package coupledml.spark;

import coupledml.BadInputException;
import coupledml.cluster.SparkCells;
import coupledml.engine.data.Roles;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.FittedStage;
import coupledml.model.format.StageFiles;
import coupledml.model.predictor.Deployment;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted f(X). It reads only {@code featuresCol}, never W or the label, and works on streams.
 *
 * @param <M> the model's own class
 */
public abstract class CoupledModel<M extends CoupledModel<M>> extends Model<M>
    implements CoupledParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final @Nullable FittedStage fitted;

  // The teacher may hold training rows, so it is left behind when a model is serialized or saved.
  private transient @Nullable FittedStage teacherStage;
  private transient @Nullable TableEncoding teacherEncoding;

  CoupledModel(String uid, @Nullable FittedStage fitted) {
    this.uid = uid;
    this.fitted = fitted == null ? null : fitted.withTeacher(null);
    this.teacherStage = fitted == null ? null : fitted.teacher();
    setDefault(featuresCol(), "features");
    setDefault(predictionCol(), "prediction");
  }

  /** Creates a model of the same class and uid that holds {@code other} and has no params set. */
  abstract M holding(FittedStage other);

  final FittedStage fitted() {
    if (fitted == null) {
      throw new IllegalStateException("This model was never fitted. Get one from fit or load.");
    }
    return fitted;
  }

  List<StructField> outputFields() {
    return List.of(numberField(getPredictionCol()));
  }

  @Override
  public final String uid() {
    return uid;
  }

  /** The summary of training, which also says whether W helped. It is saved with the model. */
  public Summary summary() {
    return fitted().summary();
  }

  /**
   * A copy of this model that carries another summary, for front ends that know more of the data.
   */
  public M withSummary(Summary summary) {
    return copyWith(new FittedStage(fitted().deployment(), summary), ParamMap.empty());
  }

  private M copyWith(FittedStage other, ParamMap extra) {
    M copy = holding(other.withTeacher(teacherStage));
    ((CoupledModel<M>) copy).teacherEncoding = teacherEncoding;
    return copyValues(copy, extra).setParent(parent());
  }

  /** Whether this model has a teacher that {@link #teacher} can return. */
  public boolean hasTeacher() {
    return teacherStage != null && teacherEncoding != null;
  }

  /**
   * The teacher, as a pipeline that reads the features and the privileged columns. It may hold
   * training rows, so it is not saved with this model. Save it separately, and keep it as private
   * as the table.
   *
   * @throws IllegalStateException unless this model was just fitted with {@link #keepTeacher}
   */
  public PipelineModel teacher() {
    if (teacherStage == null || teacherEncoding == null) {
      throw new IllegalStateException(
          "This model has no teacher. Fit it with keepTeacher set to true. A saved model never has"
              + " one, so save teacher() separately.");
    }
    return TeacherStages.of(this, teacherEncoding, teacherStage);
  }

  /**
   * Internal: returns a copy whose teacher, if it has one, uses this encoding and has its summary
   * rewritten by {@code restated}.
   */
  public M withTeacherReading(TableEncoding encoding, UnaryOperator<Summary> restated) {
    M copy = copy(ParamMap.empty());
    if (teacherStage != null) {
      CoupledModel<M> model = copy;
      model.teacherStage =
          new FittedStage(teacherStage.deployment(), restated.apply(teacherStage.summary()));
      model.teacherEncoding = encoding;
    }
    return copy;
  }

  /** Internal: the fitted function itself, for the command line and the experiments. */
  public Deployment deployment() {
    return fitted().deployment();
  }

  /** The size of X. */
  public int numFeatures() {
    return fitted().deployment().predictor().inputSize();
  }

  /** The prediction for one row. */
  public double predict(Vector features) {
    return fitted().deployment().predict(SparkCells.fromSpark(features))[0];
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    return Attributes.answer(data, name -> Attributes.of(this, name))
        .orElseGet(() -> OptionalColumns.addTo(withPredictions(data), this));
  }

  Dataset<Row> withPredictions(Dataset<?> data) {
    transformSchema(data.schema());
    Deployment deployment = fitted().deployment();
    return data.withColumn(
        getPredictionCol(),
        overFeatures(data, DataTypes.DoubleType, x -> deployment.predict(x)[0]));
  }

  /** Applies a function to each row of X. The function must not capture the model. */
  final <T> Column overFeatures(Dataset<?> data, DataType type, UDF1<RowVector, T> function) {
    String name = Roles.featuresField(data.schema(), getFeaturesCol()).name();
    UDF1<@Nullable Vector, T> onVector =
        features -> {
          if (features == null) {
            throw Roles.nullFeatures(name);
          }
          return function.call(SparkCells.fromSpark(features));
        };
    return functions.udf(onVector, type).apply(SparkCells.column(name));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Roles.featuresField(schema, getFeaturesCol());
    return append(append(schema, outputFields()), OptionalColumns.fields(this));
  }

  static StructField numberField(String name) {
    return DataTypes.createStructField(name, DataTypes.DoubleType, true);
  }

  static StructType append(StructType schema, List<StructField> fields) {
    StructType result = schema;
    for (StructField field : fields) {
      if (Arrays.stream(result.fieldNames()).anyMatch(field.name()::equalsIgnoreCase)) {
        throw new BadInputException(
            "The data already has a column "
                + Cells.quote(field.name())
                + ". Rename it, or give the stage's output column another name.");
      }
      result = result.add(field);
    }
    return result;
  }

  @Override
  public M copy(ParamMap extra) {
    return copyWith(fitted(), extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, folder -> StageFiles.writeModel(folder, fitted()));
  }

  /** Sets {@link #featuresCol}. */
  public M setFeaturesCol(String value) {
    return with(featuresCol(), value);
  }

  /** Sets {@link #predictionCol}. */
  public M setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  @SuppressWarnings("unchecked") // M is this class by its declaration.
  final <T> M with(Param<T> param, T value) {
    set(param, value);
    return (M) this;
  }
}
