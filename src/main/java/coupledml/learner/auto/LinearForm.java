package coupledml.learner.auto;

import coupledml.engine.select.Learner;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Family;
import coupledml.learner.glm.LinearFit;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import java.util.List;

/**
 * A model that is one linear or logistic function of the raw columns, which the summary shows as
 * coefficients.
 */
record LinearForm() implements ModelForm {
  @Override
  public boolean admits(BaseModel model) {
    return model.name().equals(Family.LINEAR.key());
  }

  /**
   * Always uses the teacher. Even one that ignores W may have found a nonlinear function, whose
   * predictions help to fit a linear one.
   */
  @Override
  public Guidance guidance(Teacher teacher, Blend labeledOnly, List<Blend> coupled) {
    return new Guidance(teacher, List.of());
  }

  @Override
  public boolean allowsAdjustments() {
    return false;
  }

  @Override
  public Learner.Fit describe(Description it) {
    List<LinearPredictor> functions =
        it.model() instanceof LogisticPredictor logistic
            ? logistic.logits()
            : List.of((LinearPredictor) it.model());
    return LinearFit.of(
        it.model(), functions, List::of, it.chosen(), it.profile(), it.details(), it.warnings());
  }
}
