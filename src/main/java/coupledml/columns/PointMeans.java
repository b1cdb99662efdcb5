package coupledml.columns;

import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.PointColumn;
import coupledml.model.encoding.Points;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean coordinates of the cells that are points, and an example of the other cells. */
final class PointMeans implements CellSummary<PointMeans> {
  private static final long serialVersionUID = 1L;

  private final ExactSum[] sums = {new ExactSum(), new ExactSum()};
  private final Extremes[] extremes = {new Extremes(), new Extremes()};
  private long points;

  /**
   * The number of cells that are certainly points. A pair of whole numbers is not, since it could
   * also be tags or a score.
   */
  private long certain;

  /** The points that lie within the ranges of latitude and longitude. */
  private long geographic;

  /** Of the cells that are no points, the first in alphabetical order. */
  private @Nullable String stray;

  record Source(String name) implements Request<PointMeans> {
    @Override
    public PointMeans empty() {
      return new PointMeans();
    }

    @Override
    public Optional<PointMeans> from(ColumnProfile profile) {
      PointMeans means = new PointMeans();
      return profile.values.replay(means::add) ? Optional.of(means) : Optional.empty();
    }
  }

  @Override
  public void add(Object cell) {
    add(cell, 1);
  }

  private void add(Object cell, long rows) {
    double[] point = cell instanceof String ? Points.parse(cell) : null;
    if (point == null) {
      addStray(Cells.text(cell));
      return;
    }
    if (Double.isNaN(point[0])) {
      return;
    }
    points += rows;
    boolean whole = point[0] == Math.rint(point[0]) && point[1] == Math.rint(point[1]);
    certain += !whole || Points.isWellKnownText(cell) ? rows : 0;
    geographic += Math.abs(point[0]) <= 90 && Math.abs(point[1]) <= 360 ? rows : 0;
    for (long row = 0; row < rows; row++) {
      for (int axis = 0; axis < point.length; axis++) {
        sums[axis].add(point[axis]);
        extremes[axis].add(point[axis]);
      }
    }
  }

  private void addStray(@Nullable String text) {
    if (text != null && (stray == null || text.compareTo(stray) < 0)) {
      stray = text.substring(0, Math.min(text.length(), Levels.LONGEST));
    }
  }

  @Override
  public PointMeans merge(PointMeans other) {
    for (int axis = 0; axis < sums.length; axis++) {
      sums[axis].merge(other.sums[axis]);
      extremes[axis].merge(other.extremes[axis]);
    }
    points += other.points;
    certain += other.certain;
    geographic += other.geographic;
    addStray(other.stray);
    return this;
  }

  /**
   * Returns whether most cells are points. A column with only a few distinct points is better read
   * as categories.
   */
  private boolean areMostlyPoints(ColumnProfile column) {
    return 2 * certain > (stray == null ? points : column.present) && !column.hasFewValues();
  }

  boolean arePoints(ColumnProfile column) {
    return stray == null && areMostlyPoints(column);
  }

  /** The cell that keeps a column from being read as points, or null. */
  @Nullable String stray(ColumnProfile column) {
    return areMostlyPoints(column) ? stray : null;
  }

  PointColumn encoding(ColumnPlan plan) {
    long missing = plan.total.present + plan.total.missing - points;
    return new PointColumn(
        plan.name,
        geographic > 0.99 * points ? List.of("latitude", "longitude") : List.of("first", "second"),
        IntStream.range(0, sums.length)
            .mapToDouble(axis -> extremes[axis].meanWithoutStrays(sums[axis]))
            .toArray(),
        plan.needsMissingIndicator(missing) ? new int[] {0, 1} : new int[0]);
  }
}
