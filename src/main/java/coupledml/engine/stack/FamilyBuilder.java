package coupledml.engine.stack;

import coupledml.model.predictor.Predictor;
import java.util.List;

/**
 * Everything that {@code auto} knows about one family of models. A family has two uses: its base
 * models are fitted to a few labels and stacked, and its student is fitted to a teacher's
 * predictions on many rows.
 */
interface FamilyBuilder {
  /**
   * A fitted base model, before its family and view are attached.
   *
   * @param revealsRows as in {@link BaseModel}
   */
  record Fitted(String name, Predictor predictor, boolean revealsRows) {}

  /**
   * Fits the base models. They tune their hyperparameters on the given rows, and see no held-out
   * labels.
   */
  List<Fitted> baseModels(LabelFit labels);

  /**
   * Fits additional base models for a skewed label. The targets in {@code logs} are logarithms of
   * the labels, and the caller converts the models' predictions back.
   */
  default List<Fitted> baseModelsOfLogs(LabelFit logs) {
    return List.of();
  }

  Student student(StudentFit fit);

  /** Whether a second student of this family learns the logarithm of a skewed label. */
  default boolean hasStudentOfLogs() {
    return false;
  }
}
