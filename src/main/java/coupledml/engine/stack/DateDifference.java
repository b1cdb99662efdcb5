package coupledml.engine.stack;

import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.Projection;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The days from one date to another, such as a length of stay. Trees and kernels cannot find a
 * difference of a few days between two columns that each span years, so they get it as a feature.
 *
 * @param first comes before {@code second} in the row, though not necessarily in time
 */
public record DateDifference(Block first, Block second) implements Serializable {
  /** Enough for every pair of four dates. */
  private static final int MOST = 6;

  /**
   * If one date's standard deviation is below this share of the other's, their difference adds
   * nothing to the date that varies more.
   */
  private static final double NEARLY_CONSTANT = 0.02;

  /**
   * Times of day are rounded, so even a fixed interval between two dates can vary by this many
   * days.
   */
  private static final double ROUNDING = 1e-6;

  private static final int FEWEST_ROWS = 10;

  private record Scored(DateDifference difference, double relativeSpread) {}

  /**
   * Chooses pairs of dates without using labels. The dates that move together most closely come
   * first, because their difference is the hardest to learn from the separate columns.
   *
   * @param fromFeature pairs that lie wholly before this feature are left out
   */
  static List<DateDifference> among(List<Block> blocks, int fromFeature, List<RowVector> rows) {
    List<Block> dates = datesIn(blocks);
    List<Scored> found = new ArrayList<>();
    for (int b = 0; b < dates.size(); b++) {
      for (int a = 0; a < b && dates.get(b).from() >= fromFeature; a++) {
        DateDifference pair = new DateDifference(dates.get(a), dates.get(b));
        found.add(new Scored(pair, pair.relativeSpread(rows)));
      }
    }
    return found.stream()
        .filter(scored -> Double.isFinite(scored.relativeSpread))
        .sorted(Comparator.comparingDouble(Scored::relativeSpread))
        .limit(MOST)
        .map(Scored::difference)
        .toList();
  }

  public static List<Block> datesIn(List<Block> blocks) {
    return blocks.stream().filter(block -> block.kind() == Block.Kind.TIME).toList();
  }

  /**
   * Returns the standard deviation of the difference, divided by the smaller of the two dates'
   * standard deviations. It is infinite if the difference would be useless.
   */
  private double relativeSpread(List<RowVector> rows) {
    List<RowVector> complete =
        rows.stream().filter(row -> isPresent(first, row) && isPresent(second, row)).toList();
    if (complete.size() < FEWEST_ROWS) {
      return Double.POSITIVE_INFINITY;
    }
    double ofFirst = deviation(complete.stream().mapToDouble(row -> row.get(first.from())));
    double ofSecond = deviation(complete.stream().mapToDouble(row -> row.get(second.from())));
    double ofDifference =
        deviation(
            complete.stream().mapToDouble(row -> row.get(second.from()) - row.get(first.from())));
    double steadier = Math.min(ofFirst, ofSecond);
    return ofDifference > ROUNDING && steadier > NEARLY_CONSTANT * Math.max(ofFirst, ofSecond)
        ? ofDifference / steadier
        : Double.POSITIVE_INFINITY;
  }

  private static boolean isPresent(Block date, RowVector row) {
    Double fill = date.fill();
    return fill == null || row.get(date.from()) != fill;
  }

  private static double deviation(DoubleStream values) {
    return Math.sqrt(StatUtils.variance(values.toArray()));
  }

  Projection.Piece piece() {
    return new Projection.Piece(
        new int[] {first.from(), second.from()}, new double[] {-1, 1}, new double[] {0});
  }
}
