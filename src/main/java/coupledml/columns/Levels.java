package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.Passes;
import coupledml.io.table.Table;
import coupledml.math.Hashes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of one column: all of them up to the limit on categories, and past it an
 * estimate of their count from the smallest hashes.
 */
final class Levels implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SKETCH = 2048;
  static final int LONGEST = 1000;
  private static final int SPELLINGS = 32;
  private static final int FEW_WORDS = 10;

  private final boolean codes;
  private final TreeMap<String, TreeMap<String, Long>> spellings = new TreeMap<>();
  private final TreeSet<Long> hashes = new TreeSet<>();
  private boolean overflowed;
  private long present;

  /** With {@code codes}, 7 and 7.0 are one value. */
  Levels(boolean codes) {
    this.codes = codes;
  }

  /**
   * A column to gather.
   *
   * @param labeledOnly whether only the labeled rows count
   */
  record Source(String name, boolean codes, boolean labeledOnly) implements Serializable {}

  /**
   * The levels of several columns. One pass gathers those that the profile did not count.
   *
   * @param label null if the table has none
   */
  static Map<Source, Levels> of(
      TableProfile profile,
      Collection<Source> sources,
      @Nullable String label,
      MissingValues noLabel) {
    Map<Source, Levels> found = new HashMap<>();
    for (Source source : sources) {
      if (profile.has(source.name()) && (!source.labeledOnly() || source.name().equals(label))) {
        profile
            .column(source.name())
            .values
            .levels(source.codes())
            .ifPresent(levels -> found.put(source, levels));
      }
    }
    List<Source> rest = sources.stream().filter(source -> !found.containsKey(source)).toList();
    if (!rest.isEmpty()) {
      Table table = profile.table();
      Levels[] gathered =
          gather(table, rest, label == null ? -1 : table.position(label, "--label"), noLabel);
      IntStream.range(0, gathered.length).forEach(i -> found.put(rest.get(i), gathered[i]));
    }
    return found;
  }

  private static Levels[] gather(
      Table table, List<Source> sources, int labelAt, MissingValues noLabel) {
    int[] positions = table.positions(sources.stream().map(Source::name).toList(), "The training");
    MissingValues missing = table.options().missing();
    return Passes.aggregate(
        table
            .source()
            .rows(
                IntStream.concat(Arrays.stream(positions), IntStream.of(labelAt))
                    .filter(at -> at >= 0)
                    .toArray()),
        () -> sources.stream().map(source -> new Levels(source.codes())).toArray(Levels[]::new),
        (levels, row) -> {
          boolean labeled = labelAt >= 0 && noLabel.present(row.cells()[labelAt]) != null;
          for (int i = 0; i < positions.length; i++) {
            if (labeled || !sources.get(i).labeledOnly()) {
              levels[i].add(missing.present(row.cells()[positions[i]]), 1);
            }
          }
        },
        (a, b) ->
            IntStream.range(0, a.length).mapToObj(i -> a[i].merge(b[i])).toArray(Levels[]::new),
        2);
  }

  void add(@Nullable Object cell, long rows) {
    if (cell != null) {
      present += rows;
      String key = Cells.plain(codes ? Spelling.PLAIN.code(cell) : Cells.key(Cells.text(cell)));
      addHash(Hashes.ofText(0, key) >>> 1);
      count(key, Cells.text(cell), rows);
    }
  }

  private void addHash(long hash) {
    if ((hashes.size() < SKETCH || hash < hashes.last())
        && hashes.add(hash)
        && hashes.size() > SKETCH) {
      hashes.pollLast();
    }
  }

  private void count(String key, String spelling, long rows) {
    overflowed |=
        key.length() > LONGEST
            || (spellings.size() == ColumnEncoding.MAX_CATEGORIES && !spellings.containsKey(key));
    if (!overflowed) {
      TreeMap<String, Long> counts = spellings.computeIfAbsent(key, unused -> new TreeMap<>());
      counts.merge(spelling, rows, Long::sum);
      if (counts.size() > SPELLINGS) {
        counts.pollFirstEntry();
      }
    }
  }

  Levels merge(Levels other) {
    overflowed |= other.overflowed;
    present += other.present;
    other.hashes.forEach(this::addHash);
    other.spellings.forEach(
        (key, counts) -> counts.forEach((spelling, rows) -> count(key, spelling, rows)));
    return this;
  }

  /** Whether there are too many values, or too long ones, to keep. */
  boolean overflowed() {
    return overflowed;
  }

  double distinct() {
    return hashes.size() < SKETCH
        ? hashes.size()
        : (SKETCH - 1) * ((double) Long.MAX_VALUE / hashes.last());
  }

  /** The rows that have a value. */
  long rows() {
    return present;
  }

  long rows(String key) {
    return requireNonNull(spellings.get(key)).values().stream().mapToLong(Long::longValue).sum();
  }

  Set<String> keys() {
    return spellings.keySet();
  }

  /** Every spelling that is not itself a key. */
  List<String> otherSpellings() {
    return spellings.values().stream()
        .flatMap(counts -> counts.keySet().stream())
        .filter(spelling -> !spellings.containsKey(spelling))
        .toList();
  }

  /** How a level is most often written. */
  String commonestSpelling(String key) {
    return requireNonNull(spellings.get(key)).entrySet().stream()
        .max(Map.Entry.<String, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }

  /** The spellings of some level that is written in several ways, or none. */
  Set<String> mergedSpellings() {
    return spellings.values().stream()
        .filter(counts -> counts.size() > 1)
        .findFirst()
        .map(TreeMap::keySet)
        .orElse(Set.of());
  }

  /**
   * Refuses a column whose distinct values are mostly numbers or dates. Counting rows is not
   * enough: one word for "unknown" may outnumber them all.
   */
  void refuseStrayWords(String name, ColumnProfile profile) {
    if (profile.numbers.misfit != null
        && mostly(
            key -> !Spelling.isBoolean(key) && !Double.isNaN(Spelling.PLAIN.number(key)),
            profile.numbers.count)) {
      throw SpellingInference.stray(name, "numbers", profile.numbers.misfit);
    }
    if (profile.dates.misfit != null
        && mostly(
            key -> !Double.isNaN(Dates.parse(key, true)) || !Double.isNaN(Dates.parse(key, false)),
            profile.dates.count)) {
      throw SpellingInference.stray(name, "dates", profile.dates.misfit);
    }
  }

  private boolean mostly(Predicate<String> fits, long fittingRows) {
    long fitting = keys().stream().map(this::commonestSpelling).filter(fits).count();
    return overflowed
        ? fittingRows >= 0.9 * distinct() && keys().size() - fitting < FEW_WORDS
        : 2 * fitting > keys().size();
  }
}
