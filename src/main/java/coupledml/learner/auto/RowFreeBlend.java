package coupledml.learner.auto;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import coupledml.model.predictor.Predictor;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces the parts of a blend that would reveal training rows. Gaussian processes that were
 * fitted to the labels store labeled rows as their centres, and trees on few labels have leaves of
 * two or three rows. Those parts act as a second teacher: they predict the table's rows, and
 * students that learn from those predictions take their place in the blend.
 *
 * <p>Only the final fit does this. The models of the validation are never saved, so the
 * labeled-only baseline in the report is the original and not a weaker imitation.
 *
 * @param rows the rows of the final fit
 */
record RowFreeBlend(Distiller distiller, DataProfile<?> profile, SampleRows rows) {
  /**
   * The predictions that the students imitate have no noise, so more rows would add next to
   * nothing.
   */
  private static final int MAX_ROWS_OF_A_KIND = 10_000;

  /** A smaller table is filled up to this size with synthetic rows. */
  private static final int MIN_INPUTS = 3000;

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
    Problem problem = distiller.problem();
    long seed = problem.settings().seed();
    List<Example> real =
        CopyInputs.realRows(profile, rows, Loss.ALL_FOLDS, MAX_ROWS_OF_A_KIND, seed).stream()
            .map(row -> row.withWeight(1))
            .toList();
    List<Example> synthetic =
        SyntheticRows.from(real, profile.layout(), MIN_INPUTS - real.size(), seed);
    Stack teacher =
        new Stack(
            List.of(new BaseModel("original", Family.KERNEL, View.X, original)), new double[] {1});
    // The first fifth is held out to tune the students. Synthetic rows come first, so that a small
    // table keeps all of its rows for the centres and leaves.
    Distiller.Request request =
        new Distiller.Request(
            new Guidance(new Teacher(teacher, teacher), List.of()),
            List.of(),
            Stream.concat(synthetic.stream(), real.stream()).map(problem::compressed).toList(),
            synthetic.size(),
            Budget.TRIAL);
    return distiller.run(List.of(request), "Removing training rows from the model").get(0).blend();
  }
}
