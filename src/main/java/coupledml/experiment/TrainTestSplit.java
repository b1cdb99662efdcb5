package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.SparkCells;
import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledModel;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The training rows of one seed, labeled and not, and the rows that score the result. */
record TrainTestSplit(List<Example> training, List<Example> test, long seed) {

  Layout layout() {
    Example first = training.get(0);
    return Layout.numbered(first.x().size(), requireNonNull(first.w()).size());
  }

  double meanSquaredError(ToDoubleFunction<RowVector> predict) {
    return test.stream()
            .mapToDouble(row -> Math.pow(predict.applyAsDouble(row.x()) - row.label(), 2))
            .sum()
        / test.size();
  }

  TrainTestSplit labeledOnly() {
    return new TrainTestSplit(training.stream().filter(Example::isLabeled).toList(), test, seed);
  }

  double meanLabel() {
    return training.stream()
        .filter(Example::isLabeled)
        .mapToDouble(Example::label)
        .average()
        .orElseThrow();
  }

  /** The auto learner with default params, but without the comparison. */
  Predictor auto(SparkSession spark, boolean classes) {
    return fit(
        spark, (classes ? new CoupledAutoClassifier() : new CoupledAutoRegressor()).setNumFolds(0));
  }

  /**
   * Fits a stage as a user would. The frame's columns are features, privileged, label and group.
   */
  Predictor fit(SparkSession spark, CoupledEstimator<?, ?> estimator) {
    Layout layout = layout();
    StructType schema =
        new StructType()
            .add(SparkCells.vectorField("features", layout.featureNames()))
            .add(SparkCells.vectorField("privileged", layout.privilegedNames()))
            .add("label", DataTypes.DoubleType)
            .add("group", DataTypes.LongType);
    List<Row> rows =
        training.stream()
            .map(
                row ->
                    RowFactory.create(
                        SparkCells.toSpark(row.x()),
                        SparkCells.toSpark(requireNonNull(row.w())),
                        row.label(),
                        row.group()))
            .toList();
    CoupledModel<?> model =
        estimator.setPrivilegedCols("privileged").fit(spark.createDataFrame(rows, schema));
    return model.deployment().predictor();
  }
}
