package coupledml.engine.data;

import coupledml.math.ColumnStats;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One training row.
 *
 * @param w null when the row has no privileged value at all
 * @param label NaN when the row is unlabeled
 * @param group a hash of the row's group, or of the row's content if it has duplicates; otherwise 0
 * @param segment the number of the row's segment in the report, or {@link #NO_SEGMENT}. It takes no
 *     part in training.
 */
public record Example(
    RowVector x, @Nullable RowVector w, double label, double weight, long group, int segment)
    implements Serializable {
  public static final int NO_SEGMENT = -1;

  public Example(RowVector x, @Nullable RowVector w, double label, double weight, long group) {
    this(x, w, label, weight, group, NO_SEGMENT);
  }

  /** A dense row of weight 1, in no group. */
  public static Example of(double[] x, double[] w, double label) {
    return new Example(RowVector.dense(x), RowVector.dense(w), label, 1, 0);
  }

  public boolean isLabeled() {
    return !Double.isNaN(label);
  }

  /** How many entries of X and W are stored. */
  public int stored() {
    return x.stored() + (w == null ? 0 : w.stored());
  }

  /**
   * Returns a seeded hash of the row's content. It is used in place of a random number, so that
   * results do not depend on the order of the rows.
   */
  public long key(long seed) {
    long hash = Hashes.ofRow(Hashes.of(seed, group), x);
    hash = w == null ? hash : Hashes.ofRow(hash, w);
    return Hashes.ofNumber(hash, label);
  }

  public Example withX(RowVector other) {
    return new Example(other, w, label, weight, group, segment);
  }

  public Example withW(@Nullable RowVector other) {
    return new Example(x, other, label, weight, group, segment);
  }

  public Example withWeight(double other) {
    return new Example(x, w, label, other, group, segment);
  }

  public Example withGroup(long other) {
    return other == group ? this : new Example(x, w, label, weight, other, segment);
  }

  public Example withSegment(int other) {
    return other == segment ? this : new Example(x, w, label, weight, group, other);
  }

  /** Writes the row for {@link #readFrom}. */
  void writeTo(ObjectOutput out) throws IOException {
    write(x, out);
    out.writeBoolean(w != null);
    if (w != null) {
      write(w, out);
    }
    out.writeDouble(label);
    out.writeDouble(weight);
    out.writeLong(group);
    out.writeInt(segment);
  }

  private static void write(RowVector vector, ObjectOutput out) throws IOException {
    out.writeInt(vector.size());
    out.writeObject(vector.indices());
    out.writeObject(vector.values());
  }

  static Example readFrom(ObjectInput in) throws IOException, ClassNotFoundException {
    return new Example(
        readVector(in),
        in.readBoolean() ? readVector(in) : null,
        in.readDouble(),
        in.readDouble(),
        in.readLong(),
        in.readInt());
  }

  private static RowVector readVector(ObjectInput in) throws IOException, ClassNotFoundException {
    return new RowVector(in.readInt(), (int[]) in.readObject(), (double[]) in.readObject());
  }

  public static ColumnStats labels(List<Example> rows) {
    ColumnStats stats = new ColumnStats(1);
    rows.stream()
        .filter(Example::isLabeled)
        .forEach(row -> stats.add(RowVector.dense(row.label), row.weight));
    return stats;
  }

  /** The rows with their weights scaled to this total. */
  public static List<Example> reweighted(List<Example> rows, double total) {
    // The total is rounded to a float, because its last bits depend on the order of summation.
    double factor = (float) total / rows.stream().mapToDouble(Example::weight).sum();
    return rows.stream().map(row -> row.withWeight(row.weight * factor)).toList();
  }

  /** Returns the rows with W randomly permuted among the rows that have it. */
  public static List<Example> withShuffledW(List<Example> rows, long seed) {
    return withShuffledW(rows, row -> row.w() != null, seed);
  }

  static List<Example> withShuffledW(List<Example> rows, Predicate<Example> dealt, long seed) {
    List<Example> deck = new ArrayList<>(rows.stream().filter(dealt).toList());
    Collections.shuffle(deck, new Random(Hashes.of(seed, rows.size())));
    Iterator<Example> next = deck.iterator();
    List<Example> shuffled = new ArrayList<>();
    rows.forEach(row -> shuffled.add(dealt.test(row) ? row.withW(next.next().w()) : row));
    return shuffled;
  }
}
