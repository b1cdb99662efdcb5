package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The logistic or softmax f(X) that {@link CoupledLogisticRegression} fits. */
public final class CoupledLogisticRegressionModel
    extends CoupledClassificationModel<CoupledLogisticRegressionModel> implements SolverParams {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledLogisticRegressionModel() {
    this(Identifiable.randomUID("coupledLogistic"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledLogisticRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledLogisticRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledLogisticRegressionModel> read() {
    return StageReader.ofModel(
        CoupledLogisticRegressionModel.class, CoupledLogisticRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledLogisticRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledLogisticRegressionModel holding(FittedStage other) {
    return new CoupledLogisticRegressionModel(uid(), other);
  }

  /**
   * The coefficients on the unscaled features. The matrix has one row for two classes, and
   * otherwise one for each class.
   */
  public Matrix coefficientMatrix() {
    return matrixOf(logits());
  }

  static Matrix matrixOf(List<LinearPredictor> logits) {
    return new DenseMatrix(
        logits.size(),
        logits.get(0).inputSize(),
        logits.stream().flatMapToDouble(logit -> Arrays.stream(logit.coefficients())).toArray(),
        true);
  }

  /** The intercept of each row of {@link #coefficientMatrix}. */
  public Vector interceptVector() {
    return Vectors.dense(logits().stream().mapToDouble(LinearPredictor::intercept).toArray());
  }

  /** The coefficients of the log odds, for two classes. */
  public Vector coefficients() {
    return Vectors.dense(logOdds().coefficients().clone());
  }

  /** The intercept of the log odds, for two classes. */
  public double intercept() {
    return logOdds().intercept();
  }

  private LinearPredictor logOdds() {
    if (logits().size() > 1) {
      throw new IllegalStateException(
          "The model has " + numClasses() + " classes. Use coefficientMatrix and interceptVector.");
    }
    return logits().get(0);
  }

  private List<LinearPredictor> logits() {
    return ((LogisticPredictor) deployment().predictor()).logits();
  }
}
