package coupledml.views;

import java.io.Serializable;

/**
 * How to survey the rows.
 *
 * @param sampleLimit the most labeled rows that may reach the driver
 */
public record SurveyPlan<T extends Tally<T>>(
    Folding folding, int sampleLimit, Tally.Factory<T> tallies) implements Serializable {
  public static final int MAX_SAMPLE_ROWS = 20_000;

  /** A plan whose sample holds at most 20,000 rows and 8,000,000 cells. */
  public static <T extends Tally<T>> SurveyPlan<T> of(
      Layout layout, Folding folding, Tally.Factory<T> tallies) {
    return new SurveyPlan<>(folding, sampleLimit(layout), tallies);
  }

  public static int sampleLimit(Layout layout) {
    return Math.min(
        MAX_SAMPLE_ROWS, DistinctRows.MAX_ENTRIES / Math.max(1, layout.xSize() + layout.wSize()));
  }
}
