package coupledml.learner.auto;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Selects the rows on which a student imitates a finished model of X. */
final class CopyInputs {
  private CopyInputs() {}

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
