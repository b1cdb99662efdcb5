package coupledml.model.encoding;

import coupledml.math.FisherExact;
import java.io.Serializable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How often new rows should be expected to have a category that a column does not list. It is the
 * Good-Turing, or leave-one-out, estimate: the share of training rows whose category would be
 * unlisted if that row were removed.
 *
 * @param rareRows the training rows with such a category
 * @param rows the training rows with any category
 */
public record UnseenRate(long rareRows, long rows) implements Serializable {
  private static final double LEVEL = 0.01;

  /**
   * An observed rate is reported only if it exceeds either MIN_RATIO times the expected rate, or
   * the expected rate plus MIN_RISE. It must also be significantly higher than the expected rate.
   */
  private static final double MIN_RATIO = 1.5;

  private static final double MIN_RISE = 0.1;

  /**
   * The estimate's variance is about this many times that of an ordinary proportion of the same
   * rows.
   */
  private static final int VARIANCE_RATIO = 3;

  /**
   * The estimate, or null if no unlisted category is to be expected.
   *
   * @param rowsByCategory the number of training rows in each category, listed or not
   * @param fewestListed how many rows a category needs in order to be listed
   */
  public static @Nullable UnseenRate of(long[] rowsByCategory, int fewestListed) {
    long rare = LongStream.of(rowsByCategory).filter(count -> count <= fewestListed).sum();
    return rare == 0 ? null : new UnseenRate(rare, LongStream.of(rowsByCategory).sum());
  }

  public double share() {
    return (double) rareRows / rows;
  }

  /** Whether {@code unseen} of {@code newRows} rows are clearly more than expected. */
  public boolean isExceededBy(long unseen, long newRows) {
    return (double) unseen / newRows > Math.min(MIN_RATIO * share(), share() + MIN_RISE)
        && FisherExact.pValueOfRise(effective(rareRows), effective(rows), unseen, newRows) < LEVEL;
  }

  private static long effective(long count) {
    return (count + VARIANCE_RATIO - 1) / VARIANCE_RATIO;
  }
}
