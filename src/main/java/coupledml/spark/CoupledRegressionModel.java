package coupledml.spark;

import coupledml.cluster.SparkCells;
import coupledml.learner.mllib.FrameSide;
import coupledml.model.format.FittedStage;
import coupledml.model.format.StageFiles;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.ForeignPredictor;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * The weighted sum of Spark models that {@link CoupledRegressor} fits. It can score only through
 * {@code transform}.
 */
public final class CoupledRegressionModel extends CoupledModel<CoupledRegressionModel>
    implements IterationParams, IntervalParams<CoupledRegressionModel> {
  private static final long serialVersionUID = 1L;
  private static final String PART = "coupledml_part";

  private final List<Model<?>> models;

  /** An unfitted model, for Spark's reflection. */
  public CoupledRegressionModel() {
    this(Identifiable.randomUID("coupledRegressor"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledRegressionModel(String uid) {
    this(uid, null, List.of());
  }

  CoupledRegressionModel(String uid, @Nullable FittedStage fitted, List<Model<?>> models) {
    super(uid, fitted);
    this.models = models;
  }

  /** The reader of saved models. */
  public static MLReader<CoupledRegressionModel> read() {
    return new StageReader<>(
        CoupledRegressionModel.class,
        (uid, folder) -> {
          FittedStage fitted = StageFiles.readModel(folder);
          return new CoupledRegressionModel(
              uid,
              fitted,
              IntStream.range(0, weights(fitted).length)
                  .<Model<?>>mapToObj(i -> NestedStages.load(folder.child("part" + i), Model.class))
                  .toList());
        });
  }

  private static double[] weights(FittedStage fitted) {
    return ((ForeignPredictor) fitted.deployment().predictor()).weights();
  }

  /** Loads a saved model. */
  public static CoupledRegressionModel load(String path) {
    return read().load(path);
  }

  /**
   * The fitted f of each candidate. Their order and weights are those of {@code summary().chosen()}
   * at the end of training.
   */
  public List<Model<?>> models() {
    return models;
  }

  @Override
  Dataset<Row> withPredictions(Dataset<?> data) {
    transformSchema(data.schema());
    Deployment deployment = deployment();
    Column features =
        overFeatures(
            data, SQLDataTypes.VectorType(), x -> SparkCells.toSpark(deployment.checked(x)));
    Dataset<Row> result = data.toDF();
    Column sum = functions.lit(0.0);
    for (int i = 0; i < models.size(); i++) {
      result = FrameSide.predict(models.get(i), result, features, PART + i);
      sum = sum.plus(functions.col(PART + i).multiply(weights(fitted())[i]));
    }
    return result
        .withColumn(getPredictionCol(), sum)
        .drop(IntStream.range(0, models.size()).mapToObj(i -> PART + i).toArray(String[]::new));
  }

  @Override
  public MLWriter write() {
    models.forEach(NestedStages::requireWritable);
    return new StageWriter(
        this,
        folder -> {
          StageFiles.writeModel(folder, fitted());
          for (int i = 0; i < models.size(); i++) {
            NestedStages.save(models.get(i), folder.child("part" + i));
          }
        });
  }

  @Override
  CoupledRegressionModel holding(FittedStage other) {
    return new CoupledRegressionModel(uid(), other, models);
  }
}
