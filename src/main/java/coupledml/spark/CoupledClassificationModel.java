package coupledml.spark;

import coupledml.cluster.SparkCells;
import coupledml.model.format.FittedStage;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A fitted classifier. It writes MLlib's {@code rawPrediction}, {@code probability} and {@code
 * prediction} columns, so that Spark's evaluators work on it.
 *
 * @param <M> the model's own class
 */
public abstract class CoupledClassificationModel<M extends CoupledClassificationModel<M>>
    extends CoupledModel<M> implements ClassifierParams, ExplanationParams<M> {
  private static final long serialVersionUID = 1L;
  private static final String RAW = "coupledml_raw";

  CoupledClassificationModel(String uid, @Nullable FittedStage fitted) {
    super(uid, fitted);
    setDefaults(this);
  }

  static void setDefaults(ClassifierParams stage) {
    stage.setDefault(stage.probabilityCol(), "probability");
    stage.setDefault(stage.rawPredictionCol(), "rawPrediction");
    stage.setDefault(stage.threshold(), TableModel.EVEN_ODDS);
  }

  static List<StructField> outputFields(ClassifierParams stage) {
    Stream<StructField> vectors =
        Stream.of(stage.getRawPredictionCol(), stage.getProbabilityCol())
            .filter(name -> !name.isEmpty())
            .map(name -> SparkCells.vectorField(name, List.of()));
    return Stream.concat(vectors, Stream.of(numberField(stage.getPredictionCol()))).toList();
  }

  @Override
  final List<StructField> outputFields() {
    return outputFields(this);
  }

  /** The number of classes. */
  public int numClasses() {
    return ((Classifier) deployment().predictor()).classes();
  }

  /** The probability of each class for one row. */
  public Vector predictProbability(Vector features) {
    return Vectors.dense(deployment().predict(SparkCells.fromSpark(features)));
  }

  @Override
  public double predict(Vector features) {
    return Classifier.decide(predictProbability(features).toArray(), getThreshold());
  }

  @Override
  Dataset<Row> withPredictions(Dataset<?> data) {
    transformSchema(data.schema());
    Deployment deployment = deployment();
    Classifier classifier = (Classifier) deployment.predictor();
    double threshold = getThreshold();
    // Only the raw column runs the predictor, and the other columns are derived from it. Spark does
    // not inline a UDF whose column is used twice, so it runs once.
    String raw = getRawPredictionCol().isEmpty() ? RAW : getRawPredictionCol();
    UDF1<Vector, Vector> probabilities =
        scores -> Vectors.dense(classifier.probabilities(scores.toArray()));
    UDF1<Vector, Double> decision =
        scores -> (double) Classifier.decide(classifier.probabilities(scores.toArray()), threshold);
    Dataset<Row> result =
        data.withColumn(
            raw,
            overFeatures(
                data,
                SQLDataTypes.VectorType(),
                x -> Vectors.dense(classifier.raw(deployment.checked(x)))));
    if (!getProbabilityCol().isEmpty()) {
      result =
          result.withColumn(
              getProbabilityCol(),
              functions
                  .udf(probabilities, SQLDataTypes.VectorType())
                  .apply(SparkCells.column(raw)));
    }
    return result
        .withColumn(
            getPredictionCol(),
            functions.udf(decision, DataTypes.DoubleType).apply(SparkCells.column(raw)))
        .drop(RAW);
  }

  /** Sets {@link #probabilityCol}. */
  public M setProbabilityCol(String value) {
    return with(probabilityCol(), value);
  }

  /** Sets {@link #rawPredictionCol}. */
  public M setRawPredictionCol(String value) {
    return with(rawPredictionCol(), value);
  }

  /** Sets {@link #threshold}. */
  public M setThreshold(double value) {
    return with(threshold(), value);
  }
}
