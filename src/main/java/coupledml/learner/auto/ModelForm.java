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
  /** Returns the form that the param {@code students} asks for. */
  static ModelForm of(Set<Family> students) {
    return students.equals(Set.of(Family.LINEAR)) ? new LinearForm() : new BlendedForm(students);
  }

  /** Returns whether a base model on X may be part of the labeled-only model. */
  boolean admits(BaseModel model);

  /**
   * Decides what the students of the coupled method learn from, and what they are blended with.
   *
   * @param coupled the f of each of the paper's coupled linear or logistic models
   */
  Guidance guidance(Teacher teacher, Blend labeledOnly, List<Blend> coupled);

  /**
   * Returns whether the model may be clipped to its label's range, or may continue a trend past the
   * last date.
   */
  boolean allowsAdjustments();

  /** Returns the finished fit, with whatever this form adds to the summary. */
  Learner.Fit describe(Description description);

  /**
   * A finished model, with the parts of its summary that every form has.
   *
   * @param sensitivity computes how much the model relies on each column. That takes many
   *     predictions, so it runs only if the form asks for it.
   */
  record Description(
      Predictor model,
      List<Weighted> chosen,
      DataProfile<?> profile,
      Supplier<List<Summary.Reliance>> sensitivity,
      Map<String, Object> details,
      List<Finding> warnings) {}
}
