package coupledml.solve;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import coupledml.BadInputException;
import coupledml.views.SparkCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The alternation's two fits by Spark regressors. Each training frame is the cached rows and one
 * model's predictions, so the lineage stays two steps long, and its cache ends with its fit.
 */
public record FrameSides(FrameRows rows, Estimator<?> student, Estimator<?> teacher, Terms terms)
    implements Alternation.Sides<Model<?>> {
  private static final String FEATURES = "coupledml_input";
  private static final String LABEL = "coupledml_target";
  private static final String WEIGHT = "coupledml_weight";
  private static final String PREDICTION = "coupledml_output";
  private static final String OTHER = "other";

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

  /** Adds a fitted side's predictions on a vector column as a new column. */
  public static Dataset<Row> predict(
      Model<?> model, Dataset<Row> frame, Column features, String as) {
    List<Column> kept =
        new ArrayList<>(Arrays.stream(frame.columns()).map(SparkCells::column).toList());
    kept.add(col(PREDICTION).cast(DataTypes.DoubleType).as(as));
    return model
        .transform(frame.withColumn(FEATURES, features))
        .select(kept.toArray(Column[]::new));
  }

  private Column teacherView() {
    return col(terms.teacherSeesX() ? FrameRows.Z : FrameRows.W);
  }

  private Dataset<Row> labeled() {
    return rows.frame().where(col(FrameRows.Y).isNotNull());
  }

  private Dataset<Row> withW() {
    return rows.frame().where(col(FrameRows.W).isNotNull());
  }

  @Override
  public Model<?> fitStudent(@Nullable Model<?> fittedTeacher) {
    if (fittedTeacher == null) {
      return fit(student, lesson(labeled(), col(FrameRows.X), col(FrameRows.Y), lit(1)));
    }
    Column isLabeled = col(FrameRows.Y).isNotNull();
    Column target =
        when(
                isLabeled,
                col(FrameRows.Y)
                    .plus(col(OTHER).multiply(terms.softLabeled()))
                    .divide(1 + terms.softLabeled()))
            .otherwise(col(OTHER));
    Dataset<Row> taught =
        lesson(
            predict(fittedTeacher, withW(), teacherView(), OTHER),
            col(FrameRows.X),
            target,
            when(isLabeled, 1 + terms.softLabeled()).otherwise(terms.softUnlabeled()));
    return fit(
        student,
        taught.union(
            lesson(
                labeled().where(col(FrameRows.W).isNull()),
                col(FrameRows.X),
                col(FrameRows.Y),
                lit(1))));
  }

  @Override
  public Model<?> fitTeacher(@Nullable Model<?> fittedStudent) {
    if (fittedStudent == null) {
      return fit(
          teacher,
          lesson(
              withW().where(col(FrameRows.Y).isNotNull()),
              teacherView(),
              col(FrameRows.Y),
              lit(1)));
    }
    return fit(
        teacher,
        lesson(
            predict(fittedStudent, withW(), col(FrameRows.X), OTHER),
            teacherView(),
            functions.coalesce(col(FrameRows.Y), col(OTHER)),
            when(col(FrameRows.Y).isNotNull(), terms.lambda()).otherwise(1.0)));
  }

  @Override
  public double disagreement(Model<?> f, Model<?> g) {
    Dataset<Row> both =
        predict(
            g,
            predict(f, withW().where(col(FrameRows.Y).isNull()), col(FrameRows.X), "f"),
            teacherView(),
            "g");
    return both.selectExpr("sum(rowWeight * (f - g) * (f - g)) / sum(rowWeight)")
        .first()
        .getDouble(0);
  }

  private static Dataset<Row> lesson(
      Dataset<Row> source, Column features, Column target, Column factor) {
    return source
        .select(
            features.as(FEATURES),
            target.as(LABEL),
            col(FrameRows.ROW_WEIGHT).multiply(factor).as(WEIGHT))
        .where(col(WEIGHT).gt(0));
  }

  private static Model<?> fit(Estimator<?> regressor, Dataset<Row> lesson) {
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
    lesson.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return regressor.fit(lesson, columns);
    } finally {
      lesson.unpersist(false);
    }
  }
}
