package coupledml.engine.evaluation;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** For each segment, the clustered means of several quantities, gathered one group at a time. */
final class GroupSums implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<Integer, ClusteredMean.Sums[]> bySegment = new HashMap<>();

  /**
   * Adds a group. For each quantity, {@code terms} has the total weight and the weighted sum over
   * the group's rows.
   */
  void addGroup(int segment, double[] terms) {
    ClusteredMean.Sums[] sums = of(segment, terms.length / 2);
    for (int j = 0; j < sums.length; j++) {
      sums[j].addUnit(terms[2 * j], terms[2 * j + 1]);
    }
  }

  GroupSums merge(GroupSums other) {
    other.bySegment.forEach(
        (segment, added) -> {
          ClusteredMean.Sums[] sums = of(segment, added.length);
          for (int j = 0; j < sums.length; j++) {
            sums[j].merge(added[j]);
          }
        });
    return this;
  }

  ClusteredMean mean(int segment, int quantity) {
    return Objects.requireNonNull(bySegment.get(segment))[quantity].result();
  }

  /** Adds the second array to the first, which it returns. */
  static double[] plus(double[] terms, double[] others) {
    for (int j = 0; j < terms.length; j++) {
      terms[j] += others[j];
    }
    return terms;
  }

  private ClusteredMean.Sums[] of(int segment, int quantities) {
    return bySegment.computeIfAbsent(
        segment,
        unused ->
            Stream.generate(ClusteredMean.Sums::new)
                .limit(quantities)
                .toArray(ClusteredMean.Sums[]::new));
  }
}
