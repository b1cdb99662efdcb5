package coupledml.learner.auto;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The rows on which a student imitates a finished model of X.
 *
 * @param rows compressed rows without a label, of which the first {@code synthetic} are synthetic
 */
record CopyInputs(List<Example> rows, int synthetic) {
  /**
   * The predictions that the students imitate have no noise, so more rows would add next to
   * nothing.
   */
  private static final int MAX_ROWS_OF_A_KIND = 10_000;

  /** A smaller table is filled up to this size with synthetic rows. */
  private static final int MIN_INPUTS = 3000;

  /** Returns the inputs for the model that is saved. They all have the same weight. */
  static CopyInputs ofFinalFit(Problem problem, DataProfile<?> profile, SampleRows rows) {
    long seed = problem.settings().seed();
    List<Example> real =
        realRows(profile, rows, Loss.ALL_FOLDS, MAX_ROWS_OF_A_KIND, seed).stream()
            .map(row -> row.withWeight(1))
            .toList();
    List<Example> synthetic =
        SyntheticRows.from(real, profile.layout(), MIN_INPUTS - real.size(), seed);
    // The first fifth is held out to tune the students. Synthetic rows come first, so that a small
    // table keeps all of its rows for the centres and leaves.
    return new CopyInputs(
        Stream.concat(synthetic.stream(), real.stream()).map(problem::compressed).toList(),
        synthetic.size());
  }

  /**
   * Returns rows outside the fold in random order: at most {@code mostOfAKind} labeled rows, and at
   * most as many unlabeled ones. They keep their X and their weight, but lose their W and their
   * label.
   */
  static List<Example> realRows(
      DataProfile<?> profile, SampleRows rows, int fold, int mostOfAKind, long seed) {
    // If no unlabeled row has W, the sample holds none of them, so take them from the profile.
    List<Example> unlabeled =
        rows.unlabeled().isEmpty() ? profile.rowsWithoutPrivileged() : rows.unlabeled();
    List<Example> inputs = new ArrayList<>();
    Stream.of(unlabeled, rows.labeled().outsideFold(fold))
        .flatMap(kind -> kind.stream().limit(mostOfAKind))
        .forEach(row -> inputs.add(new Example(row.x(), null, Double.NaN, row.weight(), 0)));
    Collections.shuffle(inputs, new Random(seed));
    return inputs;
  }
}
