package coupledml.data;

import coupledml.math.ColumnStats;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Finds columns in which labeled and unlabeled rows clearly differ: the means lie a quarter of a
 * standard deviation apart, and chance would do that to fewer than one table in a thousand.
 */
final class Shift {
  private static final double LEAST_EFFECT = 0.25;
  private static final double FALSE_ALARMS = 0.001;
  private static final int NAMED = 5;

  private Shift() {}

  static List<String> columns(
      ColumnStats labeled, ColumnStats unlabeled, List<String> names, int tests) {
    if (labeled.effectiveRows() < 2 || unlabeled.effectiveRows() < 2) {
      return List.of();
    }
    double threshold =
        -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(FALSE_ALARMS / 2 / tests);
    ColumnStats all = labeled.plus(unlabeled);
    List<String> shifted = new ArrayList<>();
    for (int j = 0; j < all.size(); j++) {
      // A few rows of a rare category or of a heavy tail inflate their own side's variance.
      double pooled = all.variance(j);
      double error =
          Math.sqrt(
              Math.max(pooled, labeled.variance(j)) / labeled.effectiveRows()
                  + Math.max(pooled, unlabeled.variance(j)) / unlabeled.effectiveRows());
      double gap = Math.abs(labeled.mean(j) - unlabeled.mean(j));
      if (pooled > 0 && gap > threshold * error && gap > LEAST_EFFECT * Math.sqrt(pooled)) {
        shifted.add(
            Cells.quote(names.get(j))
                + " (mean "
                + Numbers.brief(labeled.mean(j))
                + " against "
                + Numbers.brief(unlabeled.mean(j))
                + ")");
      }
    }
    return shifted;
  }

  static String warning(List<String> shifted) {
    String more = shifted.size() > NAMED ? " and " + (shifted.size() - NAMED) + " more" : "";
    return "Labeled and unlabeled rows differ in distribution, in "
        + shifted.stream().limit(NAMED).collect(Collectors.joining(", "))
        + more
        + ". The method assumes that they do not, and the held-out errors speak only for rows like"
        + " the labeled ones.";
  }
}
