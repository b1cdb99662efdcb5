package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The teacher g, for rows with W and without.
 *
 * <p>Whether a row has W may follow from its label, as only claimants have a claim. The rows with W
 * alone would then teach a biased f. Where W is absent by chance, the other rows would only dilute
 * what W teaches. Held-out labels tell the two apart.
 *
 * @param withoutW null where no unlabeled row lacks W
 */
record Teacher(Stack withW, @Nullable Stack withoutW) implements Serializable {
  /** The weight that held-out labels must give to the presence of W before it counts. */
  private static final double TELLING_WEIGHT = 1.0 / 3;

  /** Beside so many rows with W, one without keeps the students sane where W is never measured. */
  private static final int ROWS_PER_ANCHOR = 10;

  static boolean absenceTells(@Nullable Stack withoutW) {
    return withoutW != null && withoutW.weightOf(View.PRESENCE) > TELLING_WEIGHT;
  }

  double[] predict(Example row) {
    return (row.w() != null ? withW : requireNonNull(withoutW)).predict(row);
  }

  /** At most so many of these unlabeled rows for the students, in an order as good as random. */
  List<Example> rowsToTeach(List<Example> unlabeled, int most, long seed) {
    List<Example> rows =
        new ArrayList<>(unlabeled.stream().filter(row -> row.w() != null).toList());
    List<Example> absent = unlabeled.stream().filter(row -> row.w() == null).toList();
    if (!absent.isEmpty()) {
      double typical = rows.stream().mapToDouble(Example::weight).average().orElse(1);
      List<Example> anchors = absent.stream().limit(rows.size() / ROWS_PER_ANCHOR).toList();
      rows.addAll(
          absenceTells(withoutW) ? absent : Example.reweighted(anchors, typical * anchors.size()));
      Collections.shuffle(rows, new Random(seed));
    }
    return List.copyOf(rows.subList(0, Math.min(most, rows.size())));
  }
}
