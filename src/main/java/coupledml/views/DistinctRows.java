package coupledml.views;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A fair sample that ignores row order: the distinct rows with the smallest seeded hashes. Copies
 * of a row are counted, so in a table of few distinct rows none crowds out the rest.
 */
public final class DistinctRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The weight only breaks ties, so its unit changes nothing. */
  private record Key(long hash, double weight) implements Comparable<Key>, Serializable {
    @Override
    public int compareTo(Key other) {
      return hash != other.hash
          ? Long.compare(hash, other.hash)
          : Double.compare(weight, other.weight);
    }
  }

  private record Copies(Example row, long count) implements Serializable {}

  /** A row of the sample, and which copy of its content it is. */
  public record Drawn(Example row, long hash, int copy) {}

  private final int limit;
  private final long seed;
  private final TreeMap<Key, Copies> rows = new TreeMap<>();
  private long cutoff = Long.MAX_VALUE;
  private boolean complete = true;

  public DistinctRows(int limit, long seed) {
    this.limit = limit;
    this.seed = seed;
  }

  /** Offers a row. Whatever no longer fits goes to {@code spare}, with its copies' whole weight. */
  public void offer(Example row, Consumer<Drawn> spare) {
    offer(row.key(seed), row, 1, spare);
  }

  private void offer(long hash, Example row, long count, Consumer<Drawn> spare) {
    if (hash > cutoff) {
      spare.accept(new Drawn(count == 1 ? row : row.withWeight(row.weight() * count), hash, 0));
      return;
    }
    rows.merge(
        new Key(hash, row.weight()),
        new Copies(row, count),
        (kept, more) -> new Copies(kept.row(), kept.count() + more.count()));
    if (rows.size() > limit) {
      Map.Entry<Key, Copies> last = requireNonNull(rows.pollLastEntry());
      cutoff = last.getKey().hash();
      complete = false;
      spare.accept(
          new Drawn(
              last.getValue().row().withWeight(last.getKey().weight() * last.getValue().count()),
              cutoff,
              0));
    }
  }

  public void merge(DistinctRows other, Consumer<Drawn> spare) {
    complete &= other.complete;
    other.rows.forEach((key, copies) -> offer(key.hash(), copies.row(), copies.count(), spare));
  }

  /** Whether {@link #draw} with this bound holds the weight of every row offered. */
  public boolean isComplete(int most) {
    return complete && rows.size() <= most;
  }

  /**
   * At most this many rows, in hash order. Where copies do not all fit, fewer share their weight.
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
                  .mapToObj(copy -> new Drawn(row, entry.getKey().hash(), copy));
            })
        .toList();
  }
}
