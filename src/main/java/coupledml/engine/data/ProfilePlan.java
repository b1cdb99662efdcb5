package coupledml.engine.data;

import java.io.Serializable;

/**
 * How to profile the rows.
 *
 * @param sampleLimit the most labeled rows that may reach the driver
 */
public record ProfilePlan<T extends Aggregator<T>>(
    Folding folding, int sampleLimit, Aggregator.Factory<T> aggregators) implements Serializable {
  public static final int MAX_SAMPLE_ROWS = 20_000;

  /** A plan whose sample holds at most 20,000 rows and 8,000,000 cells. */
  public static <T extends Aggregator<T>> ProfilePlan<T> of(
      Layout layout, Folding folding, Aggregator.Factory<T> aggregators) {
    return new ProfilePlan<>(folding, sampleLimit(layout), aggregators);
  }

  public static int sampleLimit(Layout layout) {
    return Math.min(
        MAX_SAMPLE_ROWS, DistinctRows.MAX_ENTRIES / Math.max(1, layout.xSize() + layout.wSize()));
  }
}
