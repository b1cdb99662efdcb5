package coupledml.learner.auto;

import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Weighted;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Family;
import coupledml.model.Summary;
import coupledml.model.predictor.Predictor;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What the saved model may be made of. By default it is a {@link BlendedForm}. Other forms save one
 * student alone, so that a person can read it.
 */
interface ModelForm {
  /** The form that the param {@code students} asks for. */
  static ModelForm of(Set<Family> students) {
    return students.equals(Set.of(Family.LINEAR)) ? new LinearForm() : new BlendedForm(students);
  }

  /** Whether a model that was fitted on the labels alone may be part of the labeled-only model. */
  boolean admits(BaseModel model);

  /**
   * What the students of the coupled method learn from, and what they are blended with.
   *
   * @param coupled the f of each of the paper's linear or logistic pairs
   */
  Guidance guidance(Teacher teacher, Blend labeledOnly, List<Blend> coupled);

  /** Whether the model may be clipped to its label's range, or carry a trend past the last date. */
  boolean allowsAdjustments();

  /** The fit as the summary shows it, given what every form reports. */
  Learner.Fit describe(Description description);

  /**
   * A finished model, and what is known of it.
   *
   * @param sensitivity measures how much the model relies on each column, by predicting
   */
  record Description(
      Predictor model,
      List<Weighted> chosen,
      DataProfile<?> profile,
      Supplier<List<Summary.Reliance>> sensitivity,
      Map<String, Object> details,
      List<Finding> warnings) {}
}
