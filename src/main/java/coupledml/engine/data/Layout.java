package coupledml.engine.data;

import coupledml.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the slots of X and W are called.
 *
 * @param featureColumns the column of each slot of X
 * @param privilegedColumns the columns behind W's slots
 * @param slotColumns the column of each slot of W; a column's slots are neighbours
 */
public record Layout(
    String label,
    List<String> featureSlots,
    List<String> featureColumns,
    List<String> privilegedSlots,
    List<String> privilegedColumns,
    List<String> slotColumns,
    boolean grouped) {

  /** A layout of numbered columns, for generated data. */
  public static Layout numbered(int xSize, int wSize) {
    List<String> w = IntStream.rangeClosed(1, wSize).mapToObj(i -> "w" + i).toList();
    List<String> x = IntStream.rangeClosed(1, xSize).mapToObj(i -> "x" + i).toList();
    return new Layout("y", x, x, w, w, w, false);
  }

  public int xSize() {
    return featureSlots.size();
  }

  public int wSize() {
    return privilegedSlots.size();
  }

  /** Refuses more columns than a learner takes. */
  public void requireAtMost(int limit, String learner) {
    if (xSize() + wSize() > limit) {
      throw new BadInputException(
          "X and W have "
              + (xSize() + wSize())
              + " columns after encoding, and for "
              + learner
              + " the limit is "
              + limit
              + ". Leave out some columns, above all those with many categories.");
    }
  }
}
