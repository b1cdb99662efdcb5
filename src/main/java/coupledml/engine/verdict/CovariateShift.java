package coupledml.engine.verdict;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Whether the labeled rows differ from the unlabeled ones in X or W.
 *
 * <p>{@link ShiftedColumns} tests each column alone, and {@link Discriminants} tests all columns
 * together by trying to tell the two kinds of row apart. A group counts as one row in both.
 *
 * @param evidence a phrase that says what differs; null if nothing differs by more than chance
 * @param columns the quoted names of the columns that differ on their own, those of W first
 * @param inPrivileged whether W differs, and not only X
 * @param weights a weight for each labeled row, under which the labeled rows resemble the unlabeled
 *     ones
 * @param uncovered the share of the unlabeled rows that are unlike nearly all labeled rows. It is 0
 *     if that share is small, or could be due to chance.
 */
public record CovariateShift(
    @Nullable String evidence,
    List<String> columns,
    boolean inPrivileged,
    double[] weights,
    double uncovered) {
  /** The most unlabeled rows that the tests read. */
  public static final int COMPARED_ROWS = 1000;

  private static final double LEAST_AREA = 0.57;
  private static final int FEWEST_GROUPS = 8;
  private static final int NAMED = 5;
  private static final int STRATA = 5;
  private static final double HEAVIEST = 8;

  /** W counts as differing if the classifier's AUC is this much lower without W. */
  private static final double AREA_FROM_W = 0.04;

  /** Returns the result for a table whose rows do not differ, in which every weight is 1. */
  static CovariateShift none(int labeledRows) {
    return new CovariateShift(null, List.of(), false, ones(labeledRows), 0);
  }

  private static double[] ones(int size) {
    return DoubleStream.generate(() -> 1).limit(size).toArray();
  }

  public static CovariateShift of(
      DataProfile<?> profile, LabeledSample sample, List<Example> unlabeled) {
    double[] even = ones(sample.size());
    double rowsPerGroup =
        sample.size() / ClusteredMean.of(even, even, sample::cluster).effectiveGroups();
    List<ShiftedColumns.Column> shifted =
        ShiftedColumns.of(profile, sample, unlabeled, rowsPerGroup);
    List<String> columns = shifted.stream().map(ShiftedColumns.Column::name).toList();
    boolean namesW = shifted.stream().anyMatch(ShiftedColumns.Column::privileged);
    String named =
        shifted.isEmpty()
            ? null
            : "in "
                + listed(
                    shifted.stream()
                        .map(one -> one.name() + " (" + one.difference() + ")")
                        .toList());
    int[] withW = sample.withW(sample.size());
    if (Math.min(withW.length, unlabeled.size()) < FEWEST_GROUPS * rowsPerGroup) {
      return new CovariateShift(named, columns, namesW, even, 0);
    }
    Discriminants.Ranking ranking = Discriminants.best(profile, sample, withW, unlabeled);
    double clusters =
        1 / (rowsPerGroup / ranking.labeled().length + rowsPerGroup / ranking.unlabeled());
    double area = area(ranking);
    // The AUC is one minus the mean rank of the labeled rows. If the two kinds of row do not
    // differ, each rank is uniform on [0, 1] and has a variance of 1/12. The variance of the mean
    // is doubled, because each half of the rows trains the classifier that ranks the other half, so
    // the two halves are correlated.
    boolean separable =
        area > LEAST_AREA
            && area - 0.5
                > ShiftedColumns.quantile(ShiftedColumns.FALSE_ALARMS)
                    * Math.sqrt(2.0 / 12 / clusters);
    if (!separable) {
      return new CovariateShift(named, columns, namesW, even, 0);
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
                        Math.min(ranks.length - 1, Math.max(rowsPerGroup, ranks.length / 200.0))];
    return new CovariateShift(
        Objects.requireNonNullElse(
                named, "not in the mean of any one column, but in all the columns taken together")
            + String.format(
                Locale.ROOT, "; a classifier tells them apart with an AUC of %.2f", area),
        columns,
        namesW || area - areaWithoutW(profile, sample, withW, unlabeled) > AREA_FROM_W,
        even,
        beyond > Math.max(0.1, 8 / clusters) ? beyond : 0);
  }

  private static int stratum(double rank) {
    return Math.min(STRATA - 1, (int) (rank * STRATA));
  }

  private static double area(Discriminants.Ranking ranking) {
    return 1 - Arrays.stream(ranking.labeled()).average().orElseThrow();
  }

  /**
   * Returns the classifier's AUC from X alone. W is hidden from the classifier by giving every row
   * the same W.
   */
  private static double areaWithoutW(
      DataProfile<?> profile, LabeledSample sample, int[] withW, List<Example> unlabeled) {
    RowVector same = unlabeled.get(0).w();
    return area(
        Discriminants.best(
            profile,
            sample.withRows(sample.rows().stream().map(row -> row.withW(same)).toList()),
            withW,
            unlabeled.stream().map(row -> row.withW(same)).toList()));
  }

  /** Joins the first few items with commas, and says how many more there are. */
  static String listed(List<String> items) {
    return items.stream().limit(NAMED).collect(Collectors.joining(", "))
        + (items.size() > NAMED ? " and " + (items.size() - NAMED) + " more" : "");
  }

  boolean found() {
    return evidence != null;
  }
}
