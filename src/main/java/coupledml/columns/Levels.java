package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.math.Hashes;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of one column. All are kept up to the limit on categories. Beyond it, only
 * their number is estimated, from the smallest hashes.
 */
final class Levels implements CellSummary<Levels> {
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

  /** Creates an empty summary. With {@code codes}, 7 and 7.0 are the same value. */
  Levels(boolean codes) {
    this.codes = codes;
  }

  /**
   * A column to gather.
   *
   * @param labeledOnly whether only the labeled rows count
   */
  record Source(String name, boolean codes, boolean labeledOnly) implements Request<Levels> {
    @Override
    public Levels empty() {
      return new Levels(codes);
    }

    @Override
    public Optional<Levels> from(ColumnProfile profile) {
      return profile.values.levels(codes);
    }
  }

  @Override
  public void add(Object cell) {
    add(cell, 1);
  }

  void add(@Nullable Object cell, long rows) {
    if (cell != null) {
      present += rows;
      String key = Cells.plain((codes ? LevelKind.CODE : LevelKind.CATEGORY).key(cell));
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
            || (spellings.size() == CategoryColumn.MAX_CATEGORIES && !spellings.containsKey(key));
    if (!overflowed) {
      TreeMap<String, Long> counts = spellings.computeIfAbsent(key, unused -> new TreeMap<>());
      counts.merge(spelling, rows, Long::sum);
      if (counts.size() > SPELLINGS) {
        counts.pollFirstEntry();
      }
    }
  }

  @Override
  public Levels merge(Levels other) {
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

  /** Every spelling of these levels that is not itself a key. */
  List<String> otherSpellings(List<String> keys) {
    return keys.stream()
        .map(key -> requireNonNull(spellings.get(key)))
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
   * Refuses a column whose distinct values are mostly numbers or dates, with some words among them.
   * Distinct values are counted and not rows, because a single word for "unknown" may fill most of
   * the rows.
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
