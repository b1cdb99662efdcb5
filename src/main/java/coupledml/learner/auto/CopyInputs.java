package coupledml.learner.auto;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The inputs on which a student copies a finished model of X. */
final class CopyInputs {
  private CopyInputs() {}

  /**
   * The rows outside a fold in random order, at most {@code mostOfAKind} labeled and as many
   * unlabeled. They keep X and their weight, but have no W and no label.
   */
  static List<Example> realRows(
      DataProfile<?> profile, SampleRows rows, int fold, int mostOfAKind, long seed) {
    // Where no unlabeled row has W, the learner has set all of them aside.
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
