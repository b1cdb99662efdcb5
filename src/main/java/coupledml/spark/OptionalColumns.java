package coupledml.spark;

import coupledml.cluster.SparkCells;
import coupledml.engine.data.EncodedColumns;
import coupledml.engine.data.Roles;
import coupledml.model.Explanation;
import coupledml.model.PredictionInterval;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns that {@link IntervalParams} and {@link ExplanationParams} ask a model for. */
final class OptionalColumns {
  private static final String BOTH = "coupledml_both";
  private static final DataType CONTRIBUTIONS =
      DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType);

  private OptionalColumns() {}

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // S is the stage's class by its declaration.
  static <S, T> S with(Params stage, Param<T> param, T value) {
    return (S) stage.set(param, value);
  }

  /** Returns the level of the stage's intervals, or null if intervals are off. */
  static @Nullable Double level(Params stage) {
    return stage instanceof IntervalParams<?> own
            && Stream.of(own.intervalLevel(), own.lowerCol(), own.upperCol())
                .anyMatch(stage::isDefined)
            && !(own.getLowerCol() + own.getUpperCol()).isEmpty()
        ? own.getIntervalLevel()
        : null;
  }

  private static List<StructField> bounds(Params stage) {
    return stage instanceof IntervalParams<?> own && level(stage) != null
        ? List.of(
            CoupledModel.numberField(own.getLowerCol()),
            CoupledModel.numberField(own.getUpperCol()))
        : List.of();
  }

  private static List<StructField> explanations(Params stage) {
    return stage instanceof ExplanationParams<?> own
            && !(own.getBaselineCol() + own.getContributionsCol()).isEmpty()
        ? List.of(
            CoupledModel.numberField(own.getBaselineCol()),
            DataTypes.createStructField(own.getContributionsCol(), CONTRIBUTIONS, true))
        : List.of();
  }

  static List<StructField> fields(Params stage) {
    return Stream.concat(bounds(stage).stream(), explanations(stage).stream())
        .filter(field -> !field.name().isEmpty())
        .toList();
  }

  /** Adds the requested columns to rows that already have the model's predictions. */
  static Dataset<Row> addTo(Dataset<Row> scored, CoupledModel<?> model) {
    Deployment deployment = model.deployment();
    Dataset<Row> result = scored;
    StructField features = Roles.featuresField(scored.schema(), model.getFeaturesCol());
    Double level = level(model);
    if (level != null) {
      Intervals.Bounds bounds = deployment.bounds(level);
      UDF2<Vector, Double, Row> around =
          (x, prediction) -> {
            PredictionInterval interval =
                bounds.around(deployment.checked(SparkCells.fromSpark(x)), prediction);
            return RowFactory.create(interval.lower(), interval.upper());
          };
      result =
          unpacked(
              result,
              bounds(model),
              type ->
                  functions
                      .udf(around, type)
                      .apply(
                          SparkCells.column(features.name()),
                          SparkCells.column(model.getPredictionCol())));
    }
    if (!explanations(model).isEmpty()) {
      Shapley shapley =
          new Shapley(deployment, EncodedColumns.of(features).blocksOf(model.numFeatures()), false);
      result =
          unpacked(
              result,
              explanations(model),
              type ->
                  model.overFeatures(
                      scored,
                      type,
                      x -> {
                        Explanation explanation = shapley.explain(deployment.checked(x));
                        return RowFactory.create(
                            explanation.baseline(), explanation.contributions());
                      }));
    }
    return result;
  }

  /** Computes a struct of two values once, and adds each as a column unless its name is empty. */
  private static Dataset<Row> unpacked(
      Dataset<Row> rows, List<StructField> fields, Function<StructType, Column> pair) {
    Dataset<Row> result =
        rows.withColumn(
            BOTH,
            pair.apply(
                new StructType()
                    .add("0", fields.get(0).dataType())
                    .add("1", fields.get(1).dataType())));
    for (int i = 0; i < fields.size(); i++) {
      if (!fields.get(i).name().isEmpty()) {
        result =
            result.withColumn(
                fields.get(i).name(), functions.col(BOTH).getField(Integer.toString(i)));
      }
    }
    return result.drop(BOTH);
  }
}
