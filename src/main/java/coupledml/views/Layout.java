package coupledml.views;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What the slots of X and W are called.
 *
 * @param privilegedColumns the columns behind W's slots
 */
public record Layout(
    String label,
    List<String> featureSlots,
    List<String> privilegedSlots,
    List<String> privilegedColumns,
    boolean grouped) {

  /** A layout of numbered columns, for generated data. */
  public static Layout numbered(int xSize, int wSize) {
    List<String> w = IntStream.rangeClosed(1, wSize).mapToObj(i -> "w" + i).toList();
    return new Layout(
        "y", IntStream.rangeClosed(1, xSize).mapToObj(i -> "x" + i).toList(), w, w, false);
  }

  public int xSize() {
    return featureSlots.size();
  }

  public int wSize() {
    return privilegedSlots.size();
  }
}
