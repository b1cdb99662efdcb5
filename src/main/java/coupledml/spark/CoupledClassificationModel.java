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
    extends CoupledModel<M> implements ClassifierParams {
  private static final long serialVersionUID = 1L;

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
  public Dataset<Row> transform(Dataset<?> data) {
    transformSchema(data.schema());
    Deployment deployment = deployment();
    double threshold = getThreshold();
    Dataset<Row> result = data.toDF();
    if (!getRawPredictionCol().isEmpty()) {
      result =
          result.withColumn(
              getRawPredictionCol(),
              overFeatures(
                  data,
                  SQLDataTypes.VectorType(),
                  x ->
                      Vectors.dense(
                          ((Classifier) deployment.predictor()).raw(deployment.checked(x)))));
    }
    if (!getProbabilityCol().isEmpty()) {
      result =
          result.withColumn(
              getProbabilityCol(),
              overFeatures(
                  data, SQLDataTypes.VectorType(), x -> Vectors.dense(deployment.predict(x))));
    }
    return result.withColumn(
        getPredictionCol(),
        overFeatures(
            data,
            DataTypes.DoubleType,
            x -> (double) Classifier.decide(deployment.predict(x), threshold)));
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
