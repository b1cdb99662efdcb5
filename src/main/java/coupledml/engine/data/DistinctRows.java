package coupledml.engine.data;

import static java.util.Objects.requireNonNull;

import coupledml.math.Hashes;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A uniform random sample that does not depend on the order of the rows. It keeps the distinct rows
 * with the smallest seeded hashes. Duplicates are counted and not stored again, so one frequent row
 * cannot fill the sample.
 */
public final class DistinctRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The sort key of a row. The weight only breaks ties between equal hashes, so rescaling all
   * weights gives the same sample.
   */
  private record Key(long hash, double weight) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return hash != other.hash
          ? Long.compare(hash, other.hash)
          : Double.compare(weight, other.weight);
    }
  }

  /**
   * A row and the number of times that it occurs.
   *
   * @param bySegment the number of occurrences in each segment. The segment is ignored when rows
   *     are compared, so that choosing a segment column cannot change the model.
   */
  private record Copies(Example row, long count, Map<Integer, Long> bySegment) {
    static Copies of(Example row) {
      return new Copies(
          row, 1, row.segment() == Example.NO_SEGMENT ? Map.of() : Map.of(row.segment(), 1L));
    }

    Copies plus(Copies more) {
      if (bySegment.isEmpty()) {
        return new Copies(row, count + more.count, bySegment);
      }
      Map<Integer, Long> both = new TreeMap<>(bySegment);
      more.bySegment.forEach((segment, rows) -> both.merge(segment, rows, Long::sum));
      return new Copies(row, count + more.count, both);
    }

    /**
     * Returns the segment of one occurrence. With the occurrences sorted by segment, {@code share}
     * is its relative position, from 0 to 1.
     */
    int segmentAt(double share) {
      long passed = 0;
      for (Map.Entry<Integer, Long> entry : bySegment.entrySet()) {
        passed += entry.getValue();
        if (share * count < passed) {
          return entry.getKey();
        }
      }
      return Example.NO_SEGMENT;
    }
  }

  /** A sampled row. Duplicates have the same hash, and {@code copy} numbers them from 0. */
  public record Drawn(Example row, long hash, int copy) {}

  /**
   * The limit on the stored entries of X and W in a sample. A sample of a single row may exceed it.
   */
  public static final int MAX_ENTRIES = 8_000_000;

  private static final double MOSTLY_DISTINCT = 0.95;

  private final int limit;
  private final long seed;
  private final long mostEntries;
  private transient TreeMap<Key, Copies> rows = new TreeMap<>();
  private long cutoff = Long.MAX_VALUE;
  private long entries;
  private boolean complete = true;

  public DistinctRows(int limit, long seed) {
    this(limit, seed, MAX_ENTRIES);
  }

  private DistinctRows(int limit, long seed, long mostEntries) {
    this.limit = limit;
    this.seed = seed;
    this.mostEntries = mostEntries;
  }

  /**
   * Estimates the hash below which about {@code count} distinct rows of the table lie. Hashes are
   * uniformly distributed, so this can be extrapolated from the largest hash in the sample.
   */
  long cutoffFor(int count) {
    return complete || rows.isEmpty()
        ? Long.MAX_VALUE
        : (long)
            (Long.MIN_VALUE
                + ((double) rows.lastKey().hash() - Long.MIN_VALUE) * 1.05 * count / rows.size());
  }

  /**
   * Creates a sample that rejects hashes above {@code cutoff}. It has no limit on stored entries,
   * so the caller must choose {@code limit} with memory in mind.
   */
  static DistinctRows below(long cutoff, int limit, long seed) {
    DistinctRows sample = new DistinctRows(limit, seed, Long.MAX_VALUE);
    sample.cutoff = cutoff;
    return sample;
  }

  /**
   * Offers a row to the sample. Any row that is rejected or evicted is passed to {@code spare},
   * with the total weight of its duplicates.
   */
  public void offer(Example row, Consumer<Drawn> spare) {
    long hash = row.key(seed);
    if (hash > cutoff) {
      spare.accept(new Drawn(row, hash, 0));
    } else {
      offer(hash, Copies.of(row), spare);
    }
  }

  private void offer(long hash, Copies copies, Consumer<Drawn> spare) {
    Example row = copies.row();
    if (hash > cutoff) {
      spare.accept(new Drawn(row.withWeight(row.weight() * copies.count()), hash, 0));
      return;
    }
    int before = rows.size();
    rows.merge(new Key(hash, row.weight()), copies, Copies::plus);

    entries += rows.size() > before ? row.stored() : 0;
    trim(spare);
  }

  /**
   * Evicts the largest hashes until the sample is within its limits. The result does not depend on
   * the order in which rows arrived.
   */
  private void trim(Consumer<Drawn> spare) {
    while (!rows.isEmpty()
        && (rows.size() > limit
            || rows.lastKey().hash() > cutoff
            || (entries > mostEntries && rows.size() > 1))) {
      Map.Entry<Key, Copies> last = requireNonNull(rows.pollLastEntry());
      Example row = last.getValue().row();
      cutoff = Math.min(cutoff, last.getKey().hash());
      entries -= row.stored();
      complete = false;
      spare.accept(
          new Drawn(
              row.withWeight(row.weight() * last.getValue().count()), last.getKey().hash(), 0));
    }
  }

  public void merge(DistinctRows other, Consumer<Drawn> spare) {
    complete &= other.complete;
    cutoff = Math.min(cutoff, other.cutoff);
    other.rows.forEach((key, copies) -> offer(key.hash(), copies, spare));
    trim(spare);
  }

  /** Returns whether {@link #draw} with this limit accounts for every row that was offered. */
  public boolean isComplete(int most) {
    return complete && rows.size() <= most;
  }

  /**
   * Returns at most {@code most} rows, in hash order. If not all duplicates of a row fit, fewer are
   * returned, and they share the total weight.
   */
  public List<Drawn> draw(int most) {
    int bound = Math.min(most, limit);
    List<Map.Entry<Key, Copies>> kept = rows.entrySet().stream().limit(bound).toList();
    long extra = kept.stream().mapToLong(entry -> entry.getValue().count() - 1).sum();
    double share = Math.min(1, (bound - kept.size()) / (double) Math.max(1, extra));
    return kept.stream()
        .flatMap(
            entry -> {
              Copies copies = entry.getValue();
              int drawn = 1 + (int) (share * (copies.count() - 1));
              Example row =
                  drawn == copies.count()
                      ? copies.row()
                      : copies.row().withWeight(copies.row().weight() * copies.count() / drawn);
              return IntStream.range(0, drawn)
                  .mapToObj(
                      copy ->
                          new Drawn(
                              row.withSegment(copies.segmentAt((copy + 0.5) / drawn)),
                              entry.getKey().hash(),
                              copy));
            })
        .toList();
  }

  /**
   * Returns the rows of {@link #draw} in an order in which any contiguous range is itself a random
   * sample. Hash order puts duplicates next to each other, so the rows are shuffled if there are
   * many duplicates.
   */
  List<Example> mixed(int most) {
    List<Drawn> drawn = draw(most);
    IntStream order = IntStream.range(0, drawn.size());
    if (drawn.stream().mapToLong(Drawn::hash).distinct().count() < MOSTLY_DISTINCT * drawn.size()) {
      order =
          order.boxed().sorted(Comparator.comparingLong(i -> Hashes.of(seed, i))).mapToInt(i -> i);
    }
    return order.mapToObj(i -> drawn.get(i).row()).toList();
  }

  /**
   * Writes the rows field by field. Every partition sends its sample, and Java serializes the five
   * records of a row much more slowly.
   */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeInt(rows.size());
    for (Map.Entry<Key, Copies> entry : rows.entrySet()) {
      Copies copies = entry.getValue();
      out.writeLong(entry.getKey().hash());
      copies.row().writeTo(out);
      out.writeLong(copies.count());
      out.writeInt(copies.bySegment().size());
      for (Map.Entry<Integer, Long> segment : copies.bySegment().entrySet()) {
        out.writeInt(segment.getKey());
        out.writeLong(segment.getValue());
      }
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    rows = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      long hash = in.readLong();
      Example row = Example.readFrom(in);
      long count = in.readLong();
      int segments = in.readInt();
      Map<Integer, Long> bySegment = segments == 0 ? Map.of() : new TreeMap<>();
      for (int k = 0; k < segments; k++) {
        bySegment.put(in.readInt(), in.readLong());
      }
      rows.put(new Key(hash, row.weight()), new Copies(row, count, bySegment));
    }
  }
}
