package coupledml.engine.stack;

import coupledml.model.predictor.Predictor;
import java.util.List;

/**
 * Everything that {@code auto} knows about one family of models. A family plays two parts: its base
 * models are fitted to a few labels and stacked, and its student is fitted to a teacher's
 * predictions on many rows.
 */
interface FamilyBuilder {
  /**
   * A base model that has not yet been told its family and its view.
   *
   * @param revealsRows as in {@link BaseModel}
   */
  record Fitted(String name, Predictor predictor, boolean revealsRows) {}

  /** The base models. They tune themselves without held-out labels. */
  List<Fitted> baseModels(LabelFit labels);

  /** Further base models for a skewed label. They are given its logarithm, and predict that. */
  default List<Fitted> baseModelsOfLogs(LabelFit logs) {
    return List.of();
  }

  Student student(StudentFit fit);

  /** Whether a second student of this family learns the logarithm of a skewed label. */
  default boolean hasStudentOfLogs() {
    return false;
  }
}
