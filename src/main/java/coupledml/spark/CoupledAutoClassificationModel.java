package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The blend of students that {@link CoupledAutoClassifier} fits. */
public final class CoupledAutoClassificationModel
    extends CoupledClassificationModel<CoupledAutoClassificationModel> implements AutoParams {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledAutoClassificationModel() {
    this(Identifiable.randomUID("coupledAutoClassifier"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledAutoClassificationModel(String uid) {
    super(uid, null);
  }

  CoupledAutoClassificationModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledAutoClassificationModel> read() {
    return StageReader.ofModel(
        CoupledAutoClassificationModel.class, CoupledAutoClassificationModel::new);
  }

  /** Loads a saved model. */
  public static CoupledAutoClassificationModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledAutoClassificationModel holding(FittedStage other) {
    return new CoupledAutoClassificationModel(uid(), other);
  }

  /**
   * The coefficients on the unscaled features, if {@link #students} was {@code linear}. The matrix
   * has one row for two classes, and otherwise one for each class.
   */
  public Matrix coefficientMatrix() {
    return CoupledLogisticRegressionModel.matrixOf(AutoStages.functions(deployment().predictor()));
  }

  /** The intercept of each row of {@link #coefficientMatrix}. */
  public Vector interceptVector() {
    return Vectors.dense(
        AutoStages.functions(deployment().predictor()).stream()
            .mapToDouble(LinearPredictor::intercept)
            .toArray());
  }
}
