package coupledml.learner.auto;

import coupledml.engine.select.Learner;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.View;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The default form of the model: a weighted sum of students and of models that were fitted to the
 * labels alone, all from the given families.
 */
record BlendedForm(Set<Family> families) implements ModelForm {
  @Override
  public boolean admits(BaseModel model) {
    return model.isConstant() || families.contains(model.family());
  }

  @Override
  public Guidance guidance(Teacher teacher, Blend labeledOnly, List<Blend> coupled) {
    // If the teacher does not use W, it could itself be the model, so students would add nothing.
    if (!Teacher.absenceTells(teacher.withoutW())
        && teacher.withW().models().stream()
            .allMatch(model -> model.view() == View.X && admits(model))) {
      return new Guidance(null, List.of(labeledOnly));
    }
    return new Guidance(teacher, Stream.concat(Stream.of(labeledOnly), coupled.stream()).toList());
  }

  @Override
  public boolean allowsAdjustments() {
    return true;
  }

  @Override
  public Learner.Fit describe(Description it) {
    return new Learner.Fit(
        it.model(),
        it.chosen(),
        it.sensitivity().get(),
        Sensitivity.MEASURE,
        it.details(),
        it.warnings());
  }
}
