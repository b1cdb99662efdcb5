package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The teacher g, with one stack for the rows that have W and one for those that do not.
 *
 * <p>Whether a row has W may depend on its label; for example, only customers who made a claim have
 * a claim form. Students that learned only from rows with W would then be biased. But if W is
 * missing at random, rows without it only dilute what W teaches. Held-out labels tell the two cases
 * apart.
 *
 * @param withoutW null if every unlabeled row has W
 */
record Teacher(Stack withW, @Nullable Stack withoutW) implements Serializable {
  /**
   * The absence of W counts as informative if the base models that see it get more than this weight
   * in the stack.
   */
  private static final double TELLING_WEIGHT = 1.0 / 3;

  /**
   * If the absence of W is not informative, the students still get one row without W for this many
   * rows with it. That keeps their predictions sensible in regions where W is never measured.
   */
  private static final int ROWS_PER_ANCHOR = 10;

  static boolean absenceTells(@Nullable Stack withoutW) {
    return withoutW != null && withoutW.weightOf(View.PRESENCE) > TELLING_WEIGHT;
  }

  double[][] predict(List<Example> rows) {
    Iterator<double[]> present =
        predictions(withW, rows.stream().filter(row -> row.w() != null).toList());
    Iterator<double[]> absent =
        predictions(withoutW, rows.stream().filter(row -> row.w() == null).toList());
    double[][] all = new double[rows.size()][];
    for (int i = 0; i < all.length; i++) {
      all[i] = (rows.get(i).w() != null ? present : absent).next();
    }
    return all;
  }

  private static Iterator<double[]> predictions(@Nullable Stack stack, List<Example> rows) {
    return rows.isEmpty()
        ? Collections.emptyIterator()
        : requireNonNull(stack).predictEach(rows).iterator();
  }

  /** Picks at most {@code most} of the unlabeled rows for the students, in random order. */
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
