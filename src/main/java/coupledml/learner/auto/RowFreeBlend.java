package coupledml.learner.auto;

import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import coupledml.model.predictor.Predictor;
import java.util.List;

/**
 * Replaces the parts of a blend that would reveal training rows. Gaussian processes that were
 * fitted to the labels store labeled rows as their centres, and trees on few labels have leaves of
 * two or three rows. Those parts act as a second teacher: they predict the table's rows, and
 * students that learn from those predictions take their place in the blend.
 *
 * <p>Only the final fit does this. The models of the validation are never saved, so the
 * labeled-only baseline in the report is the original and not a weaker imitation.
 */
record RowFreeBlend(Distiller distiller, CopyInputs inputs) {

  Blend of(Blend blend) {
    double share = blend.weightOf(Blend.Part::revealsRows);
    if (share == 0) {
      return blend;
    }
    Blend copy = copyOf(blend.only(Blend.Part::revealsRows).predictor());
    return Blend.sum(
        List.of(blend.only(part -> !part.revealsRows()), copy.renamed(Blend.FROM_LABELS)),
        new double[] {1 - share, share});
  }

  private Blend copyOf(Predictor original) {
    Stack teacher =
        new Stack(
            List.of(new BaseModel("original", Family.KERNEL, View.X, original)), new double[] {1});

    Distiller.Request request =
        new Distiller.Request(
            new Guidance(new Teacher(teacher, teacher), List.of()),
            List.of(),
            inputs.rows(),
            inputs.synthetic(),
            Budget.TRIAL);
    return distiller.run(List.of(request), "Removing training rows from the model").get(0).blend();
  }
}
