package coupledml.spark;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.Warnings;
import coupledml.cluster.ScopedJobs;
import coupledml.columns.StageTable;
import coupledml.engine.data.EncodedColumns;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.Roles;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.LabeledRows;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.model.Summary;
import coupledml.model.format.TableModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The base class of all estimators. It holds the shared params, checks the schema, saves the stage,
 * and takes a frame through training to a model.
 *
 * @param <E> the estimator's own class, which setters return
 * @param <M> its model
 */
public abstract class CoupledEstimator<E extends CoupledEstimator<E, M>, M extends CoupledModel<M>>
    extends Estimator<M> implements CoupledParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  CoupledEstimator(String uid) {
    this.uid = uid;
    setDefault(featuresCol(), "features");
    setDefault(privilegedCols(), new String[0]);
    setDefault(labelCol(), "label");
    setDefault(predictionCol(), "prediction");
    setDefault(method(), Method.COUPLED.key());
    setDefault(lambdas(), new double[0]);
    setDefault(selection(), "blend");
    setDefault(numFolds(), 10);
    setDefault(seed(), 0L);
    setDefault(aggregationDepth(), 2);
    setDefault(standardization(), true);
    setDefault(keepTeacher(), false);
  }

  /** Runs this estimator's learner. */
  abstract M train(TrainingData data, Folding folding, Options options);

  /** Refuses combinations of params that this learner cannot honour. */
  void checkParams() {}

  /** The params that {@link #checkParams} accepts only unset, or only at their default. */
  List<Param<?>> refusedParams() {
    return List.of();
  }

  /**
   * Internal: whether the command line and Python may offer this param.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc allows the tag on methods; Error Prone does not.
  public final boolean takes(Param<?> param) {
    return !refusedParams().contains(param);
  }

  /** The columns that the model will add. */
  List<StructField> outputFields() {
    return List.of(CoupledModel.numberField(getPredictionCol()));
  }

  @Override
  public final String uid() {
    return uid;
  }

  @Override
  public M fit(Dataset<?> data) {
    transformSchema(data.schema());
    SparkSession spark = data.sparkSession();
    StageTable table = new StageTable(data, roles(), this instanceof AutoParams);
    M model =
        fitData(
            spark,
            new TrainingData(spark, table, this instanceof ClassifierParams, getAggregationDepth()),
            FrontEnd.PIPELINE);
    EncodedColumns raw = EncodedColumns.of(Roles.featuresField(data.schema(), getFeaturesCol()));
    Summary summary = model.summary();
    return model
        .withTeacherReading(
            table.teacherEncoding(model.deployment().fills()), UnaryOperator.identity())
        .withSummary(
            summary.withJob(
                null,
                summary.label(),
                raw.names().isEmpty() ? summary.features() : raw.names(),
                summary.privileged(),
                summary.reliance(),
                Warnings.of(summary.warnings()).after(table.warnings()).after(raw.warnings())));
  }

  /**
   * Internal: the entry point for the command line and Python, whose rows are already encoded.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc allows the tag on methods; Error Prone does not.
  public final M fitExamples(
      SparkSession spark, JavaRDD<Example> rows, Layout layout, FrontEnd frontEnd) {
    checkMethod();
    checkParams();
    return fitData(
        spark,
        new TrainingData(
            spark, rows, layout, this instanceof ClassifierParams, getAggregationDepth()),
        frontEnd);
  }

  private M fitData(SparkSession spark, TrainingData data, FrontEnd frontEnd) {
    Folding folding = new Folding(getNumFolds(), data.layout().grouped(), getSeed());
    try (ScopedJobs unused = new ScopedJobs(spark.sparkContext())) {
      return copyValues(train(data, folding, options(frontEnd)), ParamMap.empty()).setParent(this);
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    if (getPrivilegedCols().length == 0 && !getMethod().equals(Method.LABELED_ONLY.key())) {
      throw new BadInputException(
          "privilegedCols is empty. Name the columns that only training has, or set method to"
              + " labeledOnly.");
    }
    checkMethod();
    checkParams();
    if (OptionalColumns.level(this) != null && getNumFolds() == 0) {
      throw new BadInputException(
          "Intervals come from held-out labels, but numFolds is 0. Set it to 2 or more, or leave"
              + " intervalLevel, lowerCol and upperCol unset.");
    }
    roles().check(schema, this instanceof AutoParams);
    return CoupledModel.append(
        CoupledModel.append(schema, outputFields()), OptionalColumns.fields(this));
  }

  private void checkMethod() {
    if (getLambdas().length > 0 && !getMethod().equals(Method.COUPLED.key())) {
      throw BadInputException.of(
          "%s applies only to the coupled method, not to %s. Drop one of the two.",
          Option.LAMBDA.withParam(), getMethod());
    }
  }

  @Override
  public E copy(ParamMap extra) {
    return this.<E>defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, folder -> {});
  }

  /**
   * Throws if any of these shared params is set. They mean nothing to this learner, and must not be
   * silently ignored.
   */
  final void refuse(String reason, Param<?>... params) {
    refuse(Finding.text(reason), params);
  }

  final void refuse(Finding reason, Param<?>... params) {
    for (Param<?> param : params) {
      if (isSet(param) && !(getOrDefault(param) instanceof double[] values && values.length == 0)) {
        throw BadInputException.of("%s does not apply: %s. Leave it unset.", param.name(), reason);
      }
    }
  }

  private Roles roles() {
    return new Roles(
        getFeaturesCol(),
        List.of(getPrivilegedCols()),
        getLabelCol(),
        isDefined(weightCol()) ? getWeightCol() : "",
        isDefined(groupCol()) ? getGroupCol() : "",
        List.of(getTextCols()),
        isDefined(segmentCol()) ? getSegmentCol() : "");
  }

  private Options options(FrontEnd frontEnd) {
    Options.Distillation distillation =
        new Options.Distillation(
            isDefined(teacherView()) ? getTeacherView() : null,
            ParamFactory.optional(this, softLabeledWeight()),
            ParamFactory.optional(this, softUnlabeledWeight()));
    return new Options(
        Method.of(getMethod()),
        getSelection().equals("blend"),
        Arrays.stream(getLambdas()).boxed().toList(),
        ParamFactory.optional(this, alphaF()),
        ParamFactory.optional(this, alphaG()),
        getStandardization(),
        distillation,
        this instanceof ClassifierParams classifier
            ? classifier.getThreshold()
            : TableModel.EVEN_ODDS,
        isDefined(labeledRows()) ? LabeledRows.of(getLabeledRows()) : LabeledRows.UNKNOWN,
        frontEnd,
        getKeepTeacher());
  }

  @SuppressWarnings("unchecked") // E is this class by its declaration.
  final <T> E with(Param<T> param, T value) {
    set(param, value);
    return (E) this;
  }

  /** Sets {@link #featuresCol}. */
  public E setFeaturesCol(String value) {
    return with(featuresCol(), value);
  }

  /** Sets {@link #privilegedCols}. */
  public E setPrivilegedCols(String... value) {
    return with(privilegedCols(), value.clone());
  }

  /** Sets {@link #textCols}. */
  public E setTextCols(String... value) {
    return with(textCols(), value.clone());
  }

  /** Sets {@link #labelCol}. */
  public E setLabelCol(String value) {
    return with(labelCol(), value);
  }

  /** Sets {@link #weightCol}. */
  public E setWeightCol(String value) {
    return with(weightCol(), value);
  }

  /** Sets {@link #groupCol}. */
  public E setGroupCol(String value) {
    return with(groupCol(), value);
  }

  /** Sets {@link #predictionCol}. */
  public E setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  /** Sets {@link #method}. */
  public E setMethod(String value) {
    return with(method(), value);
  }

  /** Sets {@link #lambdas}. */
  public E setLambdas(double... value) {
    return with(lambdas(), value.clone());
  }

  /** Sets {@link #labeledRows}. */
  public E setLabeledRows(String value) {
    return with(labeledRows(), value);
  }

  /** Sets {@link #keepTeacher}. */
  public E setKeepTeacher(boolean value) {
    return with(keepTeacher(), value);
  }

  /** Sets {@link #segmentCol}. */
  public E setSegmentCol(String value) {
    return with(segmentCol(), value);
  }

  /** Sets {@link #selection}. */
  public E setSelection(String value) {
    return with(selection(), value);
  }

  /** Sets {@link #numFolds}. */
  public E setNumFolds(int value) {
    return with(numFolds(), value);
  }

  /** Sets {@link #seed}. */
  public E setSeed(long value) {
    return with(seed(), value);
  }

  /** Sets {@link #aggregationDepth}. */
  public E setAggregationDepth(int value) {
    return with(aggregationDepth(), value);
  }

  /** Sets {@link #alphaF}. */
  public E setAlphaF(double value) {
    return with(alphaF(), value);
  }

  /** Sets {@link #alphaG}. */
  public E setAlphaG(double value) {
    return with(alphaG(), value);
  }

  /** Sets {@link #standardization}. */
  public E setStandardization(boolean value) {
    return with(standardization(), value);
  }

  /** Sets {@link #teacherView}. */
  public E setTeacherView(String value) {
    return with(teacherView(), value);
  }

  /** Sets {@link #softLabeledWeight}. */
  public E setSoftLabeledWeight(double value) {
    return with(softLabeledWeight(), value);
  }

  /** Sets {@link #softUnlabeledWeight}. */
  public E setSoftUnlabeledWeight(double value) {
    return with(softUnlabeledWeight(), value);
  }
}
