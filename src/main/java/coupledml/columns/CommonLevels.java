package coupledml.columns;

import coupledml.math.Hashes;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.UnseenRate;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the most frequent levels of a column that has too many for {@link Levels}. One pass counts
 * up to 40,000 candidates exactly. If the column has more than about 30,000 levels, an earlier pass
 * ranks them with a {@link LevelSketch}, so the choice among the rarest candidates is approximate.
 *
 * <p>All partitions rank the levels in the same order. A level that is kept in the end was
 * therefore kept by every partition, and its count is exact whatever the partitioning.
 */
final class CommonLevels implements CellSummary<CommonLevels> {
  static final int MOST_LISTED = 20_000;
  private static final int MOST_CANDIDATES = 2 * MOST_LISTED;
  private static final int MOST_SPELLINGS = 8;
  private static final long serialVersionUID = 1L;

  private final LevelKind kind;
  private final transient @Nullable LevelSketch sketch;

  /** The candidates, ordered by estimated frequency (highest first) and then by hash. */
  private final TreeMap<Long, Level> candidates = new TreeMap<>();

  private boolean tooLong;

  private static final class Level implements Serializable {
    private static final long serialVersionUID = 1L;

    final String key;
    final TreeSet<String> spellings = new TreeSet<>();
    long rows;

    Level(String key) {
      this.key = key;
    }

    void spell(String spelling) {
      if (!spelling.equals(key) && spellings.add(spelling) && spellings.size() > MOST_SPELLINGS) {
        spellings.pollLast();
      }
    }
  }

  private record Source(String name, LevelKind kind, @Nullable LevelSketch sketch)
      implements Request<CommonLevels> {
    @Override
    public CommonLevels empty() {
      return new CommonLevels(kind, sketch);
    }
  }

  private CommonLevels(LevelKind kind, @Nullable LevelSketch sketch) {
    this.kind = kind;
    this.sketch = sketch;
  }

  /** The column with its commonest levels listed, unless one of its values is too long to list. */
  static Optional<CategoryColumn> column(
      String name, LevelKind kind, int[] flagged, Levels levels, CellSummaries summaries) {
    // The number of levels is an estimate, so leave a margin.
    LevelSketch sketch =
        levels.distinct() > 0.75 * MOST_CANDIDATES
            ? summaries.gather(new LevelSketch.Source(name, kind))
            : null;
    CommonLevels found = summaries.gather(new Source(name, kind, sketch));
    List<Level> storable =
        found.candidates.values().stream()
            .filter(level -> level.rows >= CategoryColumn.FEWEST_ROWS)
            .toList();
    // The sort is stable, so ties keep the order of their ranks and hashes.
    List<Level> listed =
        storable.stream()
            .sorted(Comparator.comparingLong(level -> -level.rows))
            .limit(MOST_LISTED)
            .sorted(Comparator.comparing(level -> level.key))
            .toList();
    boolean partial = storable.size() > listed.size() || found.candidates.size() == MOST_CANDIDATES;
    long[] rowsByCategory =
        found.candidates.values().stream().mapToLong(level -> level.rows).toArray();
    return found.tooLong
        ? Optional.empty()
        : Optional.of(
            new CategoryColumn(
                name,
                kind,
                listed.stream().map(level -> level.key).toList(),
                flagged,
                listed.stream().flatMap(level -> level.spellings.stream()).toList(),
                partial,
                found.candidates.size() > storable.size(),
                partial ? null : UnseenRate.of(rowsByCategory, CategoryColumn.FEWEST_ROWS),
                false));
  }

  @Override
  public void add(Object cell) {
    String key = Cells.plain(kind.key(cell));
    tooLong |= key.length() > Levels.LONGEST;
    if (!tooLong) {
      long hash = Hashes.ofText(0, key);
      long rank = sketch == null ? 0 : sketch.rank(hash);
      Level level = admit((-rank << 55) | (Hashes.of(hash, 0) >>> 9), key);
      if (level != null) {
        level.rows++;
        level.spell(Cells.text(cell));
      }
    }
  }

  /** The level at this place in the order, or null if enough candidates come before it. */
  private @Nullable Level admit(long place, String key) {
    if (candidates.size() == MOST_CANDIDATES && place > candidates.lastKey()) {
      return null;
    }
    Level level = candidates.computeIfAbsent(place, unused -> new Level(key));
    if (candidates.size() > MOST_CANDIDATES) {
      candidates.pollLastEntry();
    }
    return level;
  }

  @Override
  public CommonLevels merge(CommonLevels other) {
    tooLong |= other.tooLong;
    other.candidates.forEach(
        (place, theirs) -> {
          Level level = admit(place, theirs.key);
          if (level != null) {
            level.rows += theirs.rows;
            theirs.spellings.forEach(level::spell);
          }
        });
    return this;
  }
}
