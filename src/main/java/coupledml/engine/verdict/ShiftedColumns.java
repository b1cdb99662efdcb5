package coupledml.engine.verdict;

import static java.util.Objects.requireNonNull;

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
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Finds the columns that differ between the labeled and the unlabeled rows. It tests the mean of
 * every column, and also the spread of W's columns, which a change of unit would alter. The
 * unlabeled rows are assumed to come in groups of the same size as the labeled ones.
 */
final class ShiftedColumns {
  /**
   * The significance level of each test: the share of tables without a shift in which the test
   * finds one by chance.
   */
  static final double FALSE_ALARMS = 0.001;

  /** A difference of fewer standard deviations is not reported, however significant it is. */
  private static final double LEAST_EFFECT = 0.25;

  private static final int MOST_RANKED_COLUMNS = 256;
  private static final int FEWEST_RANKED_GROUPS = 8;

  private ShiftedColumns() {}

  /**
   * A column that differs.
   *
   * @param name the column's name, in quotes
   * @param difference a phrase that says how the labeled rows differ from the others
   */
  record Column(String name, boolean privileged, String difference) {}

  /** Returns the columns that differ, those of W first. */
  static List<Column> of(
      DataProfile<?> profile, LabeledSample sample, List<Example> unlabeled, double rowsPerGroup) {
    Layout layout = profile.layout();
    double threshold = quantile(FALSE_ALARMS / 2 / (layout.xSize() + layout.wSize()));
    List<Example> labeled =
        Arrays.stream(sample.withW(CovariateShift.COMPARED_ROWS))
            .mapToObj(sample.rows()::get)
            .toList();
    List<Example> others = unlabeled.stream().limit(CovariateShift.COMPARED_ROWS).toList();
    boolean enoughToRank =
        Math.min(labeled.size(), others.size()) >= FEWEST_RANKED_GROUPS * rowsPerGroup;
    // A group counts as one row, which widens every standard error by the same factor.
    double leastScore = threshold * Math.sqrt(rowsPerGroup);

    List<Column> shifted = new ArrayList<>();
    for (boolean privileged : new boolean[] {true, false}) {
      ColumnStats here = privileged ? profile.labeledViews().get(1) : labeledX(profile, sample);
      ColumnStats there = profile.unlabeledViews().get(privileged ? 1 : 0);
      ColumnStats all = privileged ? profile.privileged() : profile.features();
      List<String> names = privileged ? layout.shownPrivilegedNames() : layout.featureNames();
      if (Math.min(here.effectiveRows(), there.effectiveRows()) < 2) {
        continue;
      }
      for (int j = 0; j < all.size(); j++) {
        Optional<String> difference = Optional.empty();
        if (differ(Side.of(here, j), Side.of(there, j), all.variance(j), leastScore)) {
          difference =
              Optional.of(
                  "mean "
                      + Numbers.brief(here.mean(j))
                      + " against "
                      + Numbers.brief(there.mean(j))
                      + " in the unlabeled rows");
        } else if (privileged && enoughToRank && j < MOST_RANKED_COLUMNS) {
          difference = differenceInSpread(labeled, others, j, leastScore);
        }
        if (difference.isPresent()) {
          shifted.add(new Column(Cells.quote(names.get(j)), privileged, difference.get()));
        }
      }
    }
    return shifted;
  }

  /**
   * Returns the z-score that a standard normal variable exceeds with the probability {@code tail}.
   */
  static double quantile(double tail) {
    return -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(tail);
  }

  /** The statistics of one quantity over either the labeled or the unlabeled rows. */
  private record Side(double mean, double variance, double rows) {
    static Side of(ColumnStats stats, int column) {
      return new Side(stats.mean(column), stats.variance(column), stats.effectiveRows());
    }

    static Side of(double[] values, int from, int rows) {
      return new Side(
          StatUtils.mean(values, from, rows), StatUtils.variance(values, from, rows), rows);
    }

    /**
     * Returns the variance of this side's mean, from the larger of the pooled variance and this
     * side's own variance. The pooled variance alone would be too small if this side holds a few
     * extreme values, such as a rare category.
     */
    double varianceOfMean(double pooled) {
      return Math.max(pooled, variance) / rows;
    }
  }

  private static boolean differ(Side a, Side b, double pooled, double leastScore) {
    double difference = Math.abs(a.mean() - b.mean());
    return pooled > 0
        && difference > leastScore * Math.sqrt(a.varianceOfMean(pooled) + b.varianceOfMean(pooled))
        && difference > LEAST_EFFECT * Math.sqrt(pooled);
  }

  /**
   * Runs the Ansari-Bradley test, which compares how far each side's ranks lie from the middle
   * rank. Unlike a ratio of variances, it is not misled by a heavy tail.
   */
  private static Optional<String> differenceInSpread(
      List<Example> labeled, List<Example> unlabeled, int column, double leastScore) {
    double[] values =
        Stream.concat(labeled.stream(), unlabeled.stream())
            .mapToDouble(row -> requireNonNull(row.w()).get(column))
            .toArray();
    // If a column has only two values, its spread follows from its mean, which was tested already.
    if (Arrays.stream(values).distinct().limit(3).count() < 3) {
      return Optional.empty();
    }
    double[] distances =
        Arrays.stream(new NaturalRanking().rank(values))
            .map(rank -> Math.abs(rank - (values.length + 1) / 2.0))
            .toArray();
    Side here = Side.of(distances, 0, labeled.size());
    Side there = Side.of(distances, labeled.size(), unlabeled.size());
    return differ(here, there, StatUtils.variance(distances), leastScore)
        ? Optional.of(
            (there.mean() > here.mean() ? "more" : "less") + " spread out in the unlabeled rows")
        : Optional.empty();
  }

  /**
   * Returns the statistics of X over the labeled rows that have W. The unlabeled rows in the
   * comparison all have W too.
   */
  private static ColumnStats labeledX(DataProfile<?> profile, LabeledSample sample) {
    if (sample.rows().stream().allMatch(row -> row.w() != null)) {
      return profile.labeledViews().get(0);
    }
    ColumnStats stats = new ColumnStats(profile.layout().xSize());
    sample.rows().stream()
        .filter(row -> row.w() != null)
        .forEach(row -> stats.add(row.x(), row.weight()));
    return stats;
  }
}
