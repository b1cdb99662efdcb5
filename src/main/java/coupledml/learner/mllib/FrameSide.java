package coupledml.learner.mllib;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import coupledml.BadInputException;
import coupledml.cluster.SparkCells;
import coupledml.engine.data.FrameRows;
import coupledml.engine.select.Alternation;
import coupledml.engine.select.LossWeights;
import coupledml.math.Iteration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;

/**
 * A Spark regressor as one side of the alternation. Each training frame is built from the cached
 * rows and one model's predictions, so its lineage does not grow with the rounds. It is cached only
 * while its fit runs.
 */
public record FrameSide(FrameRows rows, Estimator<?> regressor)
    implements Alternation.Side<FrameSide.Fitted, FrameSide.Fitted> {
  private static final String FEATURES = "coupledml_input";
  private static final String LABEL = "coupledml_target";
  private static final String WEIGHT = "coupledml_weight";
  private static final String PREDICTION = "coupledml_output";
  private static final String OTHER = "other";

  /**
   * A model and the column that it reads. Frames are lazy, so this also serves as the model's
   * predictions.
   */
  public record Fitted(Model<?> model, Column view) {
    Dataset<Row> addTo(Dataset<Row> frame, String as) {
      return FrameSide.predict(model, frame, view, as);
    }
  }

  /** Runs the alternation, and returns f. */
  public static Alternation.Result<Model<?>, ?> alternate(
      FrameRows rows,
      Estimator<?> student,
      Estimator<?> teacher,
      LossWeights terms,
      Iteration iteration) {
    Alternation.Result<Fitted, Fitted> result =
        Alternation.run(
            new FrameSide(rows, student), new FrameSide(rows, teacher), terms, iteration);
    return result.withStudent(result.student().model());
  }

  /** Refuses an estimator that lacks one of the column params that the alternation sets. */
  public static void check(Estimator<?> regressor, String role) {
    for (String param : List.of("weightCol", "featuresCol", "labelCol", "predictionCol")) {
      if (!regressor.hasParam(param)) {
        throw new BadInputException(
            role
                + " is a "
                + regressor.getClass().getSimpleName()
                + ", which has no "
                + param
                + " param. Coupled Training needs a regressor that takes row weights, such as"
                + " GBTRegressor or LinearRegression.");
      }
    }
    if (regressor.hasParam("rawPredictionCol")) {
      throw new BadInputException(
          role
              + " is a "
              + regressor.getClass().getSimpleName()
              + ", which is a classifier. Give a regressor.");
    }
  }

  /**
   * Adds a model's predictions to a frame, as the column {@code as}. It never selects the frame's
   * own columns by name, because a name may occur twice.
   */
  public static Dataset<Row> predict(
      Model<?> model, Dataset<Row> frame, Column features, String as) {
    String input = (String) model.getOrDefault(model.getParam("featuresCol"));
    String output = (String) model.getOrDefault(model.getParam("predictionCol"));
    Dataset<Row> scored = model.transform(frame.withColumn(input, features));
    Set<String> own = Set.copyOf(List.of(frame.columns()));
    return scored
        .withColumn(as, SparkCells.column(output).cast(DataTypes.DoubleType))
        .drop(
            Arrays.stream(scored.columns())
                .filter(added -> !own.contains(added))
                .toArray(String[]::new));
  }

  @Override
  public Fitted fit(Alternation.Targets<Fitted> targets) {
    Column view =
        col(
            !targets.teacher()
                ? FrameRows.X
                : targets.terms().teacherSeesX() ? FrameRows.Z : FrameRows.W);
    Column hasW = col(FrameRows.W).isNotNull();
    Fitted other = targets.other();
    Dataset<Row> pseudoLabeled =
        other == null
            ? rows.frame()
            : other
                .addTo(rows.frame().where(hasW), OTHER)
                .unionByName(rows.frame().where(functions.not(hasW)), true);
    Column onLabel = byKind(targets::onLabel);
    Column onOther = byKind(targets::onOther);
    Column y = col(FrameRows.Y);
    Column g = other == null ? y : col(OTHER);
    Column target =
        when(onOther.equalTo(0), y)
            .when(onLabel.equalTo(0), g)
            .otherwise(y.multiply(onLabel).plus(g.multiply(onOther)).divide(onLabel.plus(onOther)));
    return new Fitted(
        fit(
            pseudoLabeled
                .select(
                    view.as(FEATURES),
                    target.as(LABEL),
                    col(FrameRows.ROW_WEIGHT).multiply(onLabel.plus(onOther)).as(WEIGHT))
                .where(col(WEIGHT).gt(0))),
        view);
  }

  private static Column byKind(BiFunction<Boolean, Boolean, Double> weight) {
    Column hasW = col(FrameRows.W).isNotNull();
    Function<Boolean, Column> given =
        labeled -> when(hasW, weight.apply(labeled, true)).otherwise(weight.apply(labeled, false));
    return when(col(FrameRows.Y).isNotNull(), given.apply(true)).otherwise(given.apply(false));
  }

  @Override
  public Fitted predict(Fitted model) {
    return model;
  }

  @Override
  public double disagreement(Fitted f, Fitted g) {
    Dataset<Row> both =
        g.addTo(
            f.addTo(
                rows.frame().where(col(FrameRows.W).isNotNull().and(col(FrameRows.Y).isNull())),
                "f"),
            "g");
    return both.selectExpr("sum(rowWeight * (f - g) * (f - g)) / sum(rowWeight)")
        .first()
        .getDouble(0);
  }

  private Model<?> fit(Dataset<Row> training) {
    ParamMap columns = new ParamMap();
    Map.of(
            "featuresCol",
            FEATURES,
            "labelCol",
            LABEL,
            "weightCol",
            WEIGHT,
            "predictionCol",
            PREDICTION)
        .forEach((param, name) -> columns.put(regressor.getParam(param), (Object) name));
    training.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return regressor.fit(training, columns);
    } finally {
      training.unpersist(false);
    }
  }
}
