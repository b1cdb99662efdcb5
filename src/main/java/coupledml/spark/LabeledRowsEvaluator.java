package coupledml.spark;

import coupledml.BadInputException;
import coupledml.cluster.SparkCells;
import coupledml.engine.data.Roles;
import coupledml.model.encoding.Cells;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * MLlib's metrics over the labeled rows only. Spark's {@code CrossValidator} puts unlabeled rows
 * into its validation folds, where MLlib's own evaluators fail on them.
 */
public final class LabeledRowsEvaluator extends Evaluator implements MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** Creates an evaluator of the root mean squared error. */
  public LabeledRowsEvaluator() {
    this(Identifiable.randomUID("labeledRows"));
  }

  /** Creates the evaluator with a given uid. */
  public LabeledRowsEvaluator(String uid) {
    this.uid = uid;
    setDefault(metricName(), "rmse");
    setDefault(labelCol(), "label");
    setDefault(predictionCol(), "prediction");
    setDefault(weightCol(), "");
    setDefault(probabilityCol(), "probability");
  }

  /** The reader of saved evaluators. */
  public static MLReader<LabeledRowsEvaluator> read() {
    return new StageReader<>(
        LabeledRowsEvaluator.class, (uid, folder) -> new LabeledRowsEvaluator(uid));
  }

  /** Loads a saved evaluator. */
  public static LabeledRowsEvaluator load(String path) {
    return read().load(path);
  }

  /** The metric: rmse, mse, mae, r2, accuracy, f1, logLoss, areaUnderROC or areaUnderPR. */
  public Param<String> metricName() {
    return ParamFactory.choice(
        this,
        "metricName",
        "the metric",
        "rmse",
        "mse",
        "mae",
        "r2",
        "accuracy",
        "f1",
        "logLoss",
        "areaUnderROC",
        "areaUnderPR");
  }

  /** The label; rows where it is null, empty or NaN are skipped. */
  public Param<String> labelCol() {
    return ParamFactory.text(
        this, "labelCol", "the label; rows where it is null, empty or NaN are skipped");
  }

  /** The model's prediction. */
  public Param<String> predictionCol() {
    return ParamFactory.text(this, "predictionCol", "the model's prediction");
  }

  /** A classifier's probabilities, for logLoss and the two areas. */
  public Param<String> probabilityCol() {
    return ParamFactory.text(
        this, "probabilityCol", "a classifier's probabilities, for logLoss and the two areas");
  }

  /** Sets {@link #probabilityCol}. */
  public LabeledRowsEvaluator setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return this;
  }

  /** Row weights; empty for none. */
  public Param<String> weightCol() {
    return ParamFactory.text(this, "weightCol", "row weights; empty for none");
  }

  /** Sets {@link #metricName}. */
  public LabeledRowsEvaluator setMetricName(String value) {
    set(metricName(), value);
    return this;
  }

  /** Sets {@link #labelCol}. */
  public LabeledRowsEvaluator setLabelCol(String value) {
    set(labelCol(), value);
    return this;
  }

  /** Sets {@link #predictionCol}. */
  public LabeledRowsEvaluator setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  /** Sets {@link #weightCol}. */
  public LabeledRowsEvaluator setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public double evaluate(Dataset<?> data) {
    Column weight =
        getOrDefault(weightCol()).isEmpty() ? functions.lit(1.0) : column(data, weightCol());
    List<Column> columns =
        new ArrayList<>(
            List.of(
                label(data).as("label"),
                column(data, predictionCol()).as("prediction"),
                weight.as("weight")));
    // Select the probabilities only if the metric needs them, because MLlib reads a column of this
    // name whenever it exists.
    if (getOrDefault(metricName()).matches("logLoss|area.*")) {
      columns.add(column(data, probabilityCol()).as("probability"));
    }
    Dataset<Row> labeled =
        data.select(columns.toArray(Column[]::new)).where("label IS NOT NULL AND NOT isnan(label)");
    if (labeled.isEmpty()) {
      throw new BadInputException(
          "No row to evaluate has a label in "
              + Cells.quote(getOrDefault(labelCol()))
              + ". Use fewer folds, or more labels.");
    }
    return metric().evaluate(labeled);
  }

  /** The label as a number; text is read as the stages read it. */
  private Column label(Dataset<?> data) {
    StructField field = Roles.field(data.schema(), getOrDefault(labelCol()), "labelCol");
    String name = field.name();
    if (!(field.dataType() instanceof StringType)) {
      return Roles.label(field).cast(DataTypes.DoubleType);
    }
    UDF1<@Nullable String, Double> read = text -> Roles.labelNumber(name, text);
    return functions.udf(read, DataTypes.DoubleType).apply(SparkCells.column(name));
  }

  private Column column(Dataset<?> data, Param<String> param) {
    return SparkCells.column(Roles.field(data.schema(), getOrDefault(param), param.name()).name());
  }

  private Evaluator metric() {
    String name = getOrDefault(metricName());
    return switch (name) {
      case "areaUnderROC", "areaUnderPR" ->
          new BinaryClassificationEvaluator()
              .setMetricName(name)
              .setRawPredictionCol("probability")
              .setWeightCol("weight");
      case "accuracy", "f1", "logLoss" ->
          new MulticlassClassificationEvaluator().setMetricName(name).setWeightCol("weight");
      default -> new RegressionEvaluator().setMetricName(name).setWeightCol("weight");
    };
  }

  @Override
  public boolean isLargerBetter() {
    return metric().isLargerBetter();
  }

  @Override
  public LabeledRowsEvaluator copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, folder -> {});
  }
}
