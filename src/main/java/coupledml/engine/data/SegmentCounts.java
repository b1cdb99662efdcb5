package coupledml.engine.data;

import java.io.Serializable;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** How many labeled and unlabeled rows the table has, and each of its segments. */
public final class SegmentCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The rows of the table, or of one segment, and their total weights. */
  public static final class Count implements Serializable {
    private static final long serialVersionUID = 1L;

    private long labeled;
    private long unlabeled;
    private double labeledWeight;
    private double unlabeledWeight;

    private void add(Example row) {
      if (row.isLabeled()) {
        labeled++;
        labeledWeight += row.weight();
      } else {
        unlabeled++;
        unlabeledWeight += row.weight();
      }
    }

    private Count merge(Count other) {
      labeled += other.labeled;
      unlabeled += other.unlabeled;
      labeledWeight += other.labeledWeight;
      unlabeledWeight += other.unlabeledWeight;
      return this;
    }

    public long labeled() {
      return labeled;
    }

    public long unlabeled() {
      return unlabeled;
    }

    /** Rounded, since the last bits of a total follow the order in which it was summed. */
    public double unlabeledShare() {
      return (float) (unlabeledWeight / (labeledWeight + unlabeledWeight));
    }
  }

  private final Count all = new Count();
  private final TreeMap<Integer, Count> bySegment = new TreeMap<>();

  void add(Example row) {
    all.add(row);
    if (row.segment() != Example.NO_SEGMENT) {
      bySegment.computeIfAbsent(row.segment(), unused -> new Count()).add(row);
    }
  }

  void merge(SegmentCounts other) {
    all.merge(other.all);
    other.bySegment.forEach((segment, count) -> bySegment.merge(segment, count, Count::merge));
  }

  public Count all() {
    return all;
  }

  /** The segments that have a row, by their numbers. */
  public SortedMap<Integer, Count> bySegment() {
    return Collections.unmodifiableSortedMap(bySegment);
  }
}
