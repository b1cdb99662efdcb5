package coupledml.engine.data;

import java.io.Serializable;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts the labeled and unlabeled rows in the whole table and in each segment. */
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

    /**
     * Returns the unlabeled rows' share of the weight. It is rounded to a float, because the last
     * bits of a sum depend on the order of summation.
     */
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
