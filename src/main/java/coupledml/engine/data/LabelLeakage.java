package coupledml.engine.data;

import coupledml.Finding;
import coupledml.Option;
import coupledml.math.ColumnStats;
import coupledml.math.Hashes;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Finds columns of X that were probably filled in together with the label, and so will not be
 * available in production. Cross-validation cannot detect this, because the held-out rows leak in
 * the same way as the training rows.
 */
public final class LabelLeakage {
  private static final int MOST_ROWS = 500;
  private static final int MOST_NAMED = 5;

  /**
   * A column leaks if, with the rows sorted by it, the labels of neighbouring rows differ by less
   * than this share of the difference between two random rows.
   */
  private static final double MOST_UNEXPLAINED = 0.05;

  private static final double FALSE_ALARMS = 0.0005;

  /** The probability that two random rows have numeric labels close enough to look like a leak. */
  private static final double CLOSE_BY_CHANCE = 0.1;

  private static final int FEWEST_UNLABELED = 50;
  private static final double MOST_FILLED_ELSEWHERE = 0.1;
  private static final double LEAST_FILLED = 0.25;
  private static final double TIMES_AS_FILLED = 8;
  private static final int FEWEST_FILLED = 8;

  private static final Finding REMEDY =
      Finding.of("name it in %s or %s", Option.PRIVILEGED, Option.IGNORE)
          .otherwise(
              Finding.of("take it out of the features, or move it to %s", Option.PRIVILEGED));

  private final List<Example> labeled;
  private final List<Example> unlabeled;
  private final boolean classes;
  // Class indices, or the ranks of a numeric label. Ranks keep extreme labels from dominating.
  private final double[] labels;
  private final double randomDistance;
  private final double leastDistance;
  private final double pairsNeeded;

  private LabelLeakage(DataProfile<?> profile, LabeledSample sample, boolean classes, int columns) {
    // Take one row from each group. Otherwise any column that is constant within groups would seem
    // to leak.
    Set<Long> clusters = new HashSet<>();
    this.labeled =
        IntStream.range(0, sample.size())
            .filter(i -> clusters.add(sample.cluster(i)))
            .limit(MOST_ROWS)
            .mapToObj(sample.rows()::get)
            .toList();
    List<Example> withW = profile.unlabeledRows();
    this.unlabeled =
        (withW.size() >= FEWEST_UNLABELED ? withW : profile.rowsWithoutPrivileged())
            .stream().limit(MOST_ROWS).toList();
    this.classes = classes;
    double[] raw = labeled.stream().mapToDouble(Example::label).toArray();
    this.labels = classes ? raw : new NaturalRanking().rank(raw);
    double distances = 0;
    double ties = 0;
    for (double a : labels) {
      for (double b : labels) {
        distances += distance(a, b);
        ties += a == b ? 1 : 0;
      }
    }
    double pairs = (double) labels.length * labels.length;
    this.randomDistance = distances / pairs;
    double[] sorted = Arrays.stream(labels).sorted().toArray();
    this.leastDistance =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> distance(sorted[i - 1], sorted[i]))
            .sum();
    this.pairsNeeded =
        Math.log(columns / FALSE_ALARMS) / -Math.log(Math.max(CLOSE_BY_CHANCE, ties / pairs));
  }

  public static List<Finding> warnings(
      DataProfile<?> profile, LabeledSample sample, boolean classes) {
    Map<String, List<Integer>> features = new LinkedHashMap<>();
    ColumnStats stats = profile.labeledViews().get(0);
    for (Block block : profile.layout().featureBlocks()) {
      for (int j = block.from(); j < block.to(); j++) {
        // In a wide sparse X, skip the features that are almost always zero, since they cannot
        // predict many labels.
        if (stats.size() <= ColumnStats.NARROW || stats.nonZeroShare(j) > 0.02) {
          String column =
              block.column().isEmpty() ? profile.layout().featureNames().get(j) : block.column();
          features.computeIfAbsent(column, name -> new ArrayList<>()).add(j);
        }
      }
    }
    LabelLeakage test = new LabelLeakage(profile, sample, classes, features.size());
    return features.entrySet().stream()
        .flatMap(column -> test.warning(column.getKey(), column.getValue()).stream())
        .limit(MOST_NAMED)
        .toList();
  }

  private Optional<Finding> warning(String column, List<Integer> features) {
    // Reduce the column to one number for each row: its value if it is a single feature, and
    // otherwise a hash of its features.
    boolean ordered = features.size() == 1;
    double[] weights =
        features.stream().mapToDouble(j -> ordered ? 1 : Hashes.of(0, j) >> 11).toArray();
    ToDoubleFunction<Example> cell =
        row -> {
          double sum = 0;
          for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * row.x().get(features.get(k));
          }
          return sum;
        };
    double[] cells = labeled.stream().mapToDouble(cell).toArray();
    List<String> findings = new ArrayList<>();
    if (predictsLabel(cells, ordered)) {
      findings.add("gives the label away: alone it predicts the labeled rows almost exactly");
    }
    filledOnlyHere(cells, unlabeled.stream().mapToDouble(cell).toArray()).ifPresent(findings::add);
    return findings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Finding.of(
                    "Column %s %s. If production will not have it, %s.",
                    Cells.quote(column), String.join(". It ", findings), REMEDY)
                .about(Finding.Code.LABEL_LEAKAGE, column));
  }

  private double distance(double a, double b) {
    return classes ? (a == b ? 0 : 1) : Math.abs(a - b);
  }

  /**
   * Returns whether rows that are adjacent when sorted by the column have nearly the same label, as
   * in Chatterjee's rank correlation. Ties stay in hash order. If the column is not {@code
   * ordered}, only rows with equal values are compared.
   */
  private boolean predictsLabel(double[] cells, boolean ordered) {
    List<Integer> order =
        IntStream.range(0, cells.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> cells[i]))
            .toList();
    int pairs = 0;
    double total = ordered ? -leastDistance : 0;
    for (int k = 1; k < cells.length; k++) {
      if (ordered || cells[order.get(k - 1)] == cells[order.get(k)]) {
        pairs++;
        total += distance(labels[order.get(k - 1)], labels[order.get(k)]);
      }
    }
    return pairs >= Math.max(pairsNeeded, cells.length / 2.0)
        && total < MOST_UNEXPLAINED * pairs * randomDistance;
  }

  /**
   * Checks whether the column has values mostly on labeled rows. Missing values have been imputed
   * by now, so they appear as one value that nearly all unlabeled rows share.
   */
  private static Optional<String> filledOnlyHere(double[] here, double[] elsewhere) {
    if (elsewhere.length < FEWEST_UNLABELED) {
      return Optional.empty();
    }
    double common = Arrays.stream(elsewhere).sorted().toArray()[elsewhere.length / 2];
    long filled = Arrays.stream(here).filter(value -> value != common).count();
    double share = (double) filled / here.length;
    double shareElsewhere =
        (double) Arrays.stream(elsewhere).filter(value -> value != common).count()
            / elsewhere.length;
    return filled < FEWEST_FILLED
            || shareElsewhere > MOST_FILLED_ELSEWHERE
            || share < Math.max(LEAST_FILLED, TIMES_AS_FILLED * shareElsewhere)
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "is filled on the labeled rows and hardly anywhere else: about %.0f%% of the"
                    + " unlabeled rows lack a value or share a single one, against %.0f%% of the"
                    + " labeled ones",
                100 * (1 - shareElsewhere),
                100 * (1 - share)));
  }
}
