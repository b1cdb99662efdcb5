package coupledml.engine.verdict;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.math.ColumnStats;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Whether the labeled rows differ from the unlabeled ones, over all of X and W. Boosted trees and a
 * linear discriminant each learn to tell the two apart on half of the rows, and rank the other
 * half. Each column's mean is tested too. A group counts once, however many rows it has.
 *
 * @param evidence what differs, as a phrase; null if nothing does beyond chance
 * @param weights for each labeled row, what makes them stand for the unlabeled ones
 * @param uncovered the share of the unlabeled rows that have next to no labels near them
 */
public record CovariateShift(@Nullable String evidence, double[] weights, double uncovered) {
  private static final double FALSE_ALARMS = 0.001;
  private static final double LEAST_EFFECT = 0.25;
  private static final double LEAST_AREA = 0.57;
  private static final int FEWEST_UNITS = 8;
  private static final int NAMED = 5;
  private static final int STRATA = 5;
  private static final double HEAVIEST = 8;

  public static CovariateShift of(
      DataProfile<?> profile, LabeledSample sample, List<Example> unlabeled) {
    double[] even = DoubleStream.generate(() -> 1).limit(sample.size()).toArray();
    double rowsPerUnit =
        sample.size() / ClusteredMean.of(even, even, sample::unit).effectiveUnits();
    List<String> columns = shiftedColumns(profile, sample, rowsPerUnit);
    String named =
        columns.isEmpty()
            ? null
            : "in "
                + columns.stream().limit(NAMED).collect(Collectors.joining(", "))
                + (columns.size() > NAMED ? " and " + (columns.size() - NAMED) + " more" : "");
    int[] withW = sample.withW(sample.size());
    if (Math.min(withW.length, unlabeled.size()) < FEWEST_UNITS * rowsPerUnit) {
      return new CovariateShift(named, even, 0);
    }
    Discriminants.Ranking ranking = Discriminants.best(profile, sample, withW, unlabeled);
    double units = 1 / (rowsPerUnit / ranking.labeled().length + rowsPerUnit / ranking.unlabeled());
    double area = 1 - Arrays.stream(ranking.labeled()).average().orElseThrow();
    // A rank has a variance of 1/12. Each half trains the other's ranking, which can double it.
    boolean separable =
        area > LEAST_AREA && area - 0.5 > quantile(FALSE_ALARMS) * Math.sqrt(2.0 / 12 / units);
    if (!separable) {
      return new CovariateShift(named, even, 0);
    }
    double[] ranks = ranking.labeled();
    double[] counts = new double[STRATA];
    Arrays.stream(ranks).forEach(rank -> counts[stratum(rank)]++);
    for (int k = 0; k < ranks.length; k++) {
      even[withW[k]] = Math.min(HEAVIEST, ranks.length / (STRATA * counts[stratum(ranks[k])]));
    }
    double beyond =
        1
            - Arrays.stream(ranks)
                .sorted()
                .toArray()[
                ranks.length
                    - 1
                    - (int)
                        Math.min(ranks.length - 1, Math.max(rowsPerUnit, ranks.length / 200.0))];
    return new CovariateShift(
        Objects.requireNonNullElse(named, "in no one column's mean, but in X and W together")
            + String.format(
                Locale.ROOT, "; a classifier tells them apart with an AUROC of %.2f", area),
        even,
        beyond > Math.max(0.1, 8 / units) ? beyond : 0);
  }

  private static int stratum(double rank) {
    return Math.min(STRATA - 1, (int) (rank * STRATA));
  }

  private static double quantile(double tail) {
    return -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(tail);
  }

  /**
   * Those whose two means lie a quarter of a deviation apart. Unlabeled rows are taken to cluster
   * as labeled ones do.
   */
  private static List<String> shiftedColumns(
      DataProfile<?> profile, LabeledSample sample, double rowsPerUnit) {
    Layout layout = profile.layout();
    double threshold = quantile(FALSE_ALARMS / 2 / (layout.xSize() + layout.wSize()));
    List<String> shifted = new ArrayList<>();
    for (int view = 0; view < 2; view++) {
      ColumnStats labeled =
          view == 0 ? labeledWithW(profile, sample) : profile.labeledViews().get(view);
      ColumnStats unlabeled = profile.unlabeledViews().get(view);
      List<String> names = view == 0 ? layout.featureSlots() : layout.shownPrivilegedSlots();
      ColumnStats all = view == 0 ? profile.features() : profile.privileged();
      for (int j = 0;
          j < all.size() && Math.min(labeled.effectiveRows(), unlabeled.effectiveRows()) >= 2;
          j++) {
        // A few rows of a rare category or of a heavy tail inflate their own side's variance.
        double pooled = all.variance(j);
        double error =
            Math.sqrt(
                rowsPerUnit
                    * (Math.max(pooled, labeled.variance(j)) / labeled.effectiveRows()
                        + Math.max(pooled, unlabeled.variance(j)) / unlabeled.effectiveRows()));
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
    }
    return shifted;
  }

  /** X over the labeled rows that have W, as the unlabeled ones that it is compared with do. */
  private static ColumnStats labeledWithW(DataProfile<?> profile, LabeledSample sample) {
    if (sample.rows().stream().allMatch(row -> row.w() != null)) {
      return profile.labeledViews().get(0);
    }
    ColumnStats stats = new ColumnStats(profile.layout().xSize());
    sample.rows().stream()
        .filter(row -> row.w() != null)
        .forEach(row -> stats.add(row.x(), row.weight()));
    return stats;
  }

  boolean found() {
    return evidence != null;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (found()) {
      warnings.add(
          "Labeled and unlabeled rows differ in distribution, "
              + evidence
              + ". The held-out errors speak only for rows like the labeled ones.");
    }
    if (uncovered > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "About %.0f%% of the unlabeled rows have next to no labels near them. There the model"
                  + " and its gain rest on the teacher alone, and nothing checks it. Label some of"
                  + " those rows.",
              100 * uncovered));
    }
    return warnings;
  }
}
