package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Nested;
import coupledml.model.encoding.TagsColumn;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How often each tag of a column occurs, and where in its cell, under one separator. */
final class TagCounts implements CellSummary<TagCounts> {
  private static final long serialVersionUID = 1L;
  static final List<String> SEPARATORS = List.of(";", "|", ",");

  /** With more different tags than this, or a longer one, the column holds no tags. */
  private static final int MOST_COUNTED = 10_000;

  private static final int LONGEST = 100;
  private static final int FEWEST_ROWS = 3;

  /** The least share of the cells that differ from the commonest length. */
  private static final double VARIED_SHARE = 0.1;

  /** The least share of the tags' uses that are of common tags. */
  private static final double COMMON_SHARE = 0.8;

  /** The same for tags that change places; in sorted lists the first and the last never do. */
  private static final double MOVING_SHARE = 0.4;

  private final String separator;
  private final Map<String, Use> tags = new HashMap<>();
  private final long[] lengths = new long[Long.SIZE];
  private long lists;
  private boolean failed;

  /** The places are sets of bits, counted from the cell's first tag and from its last. */
  private record Use(long rows, long fromFirst, long fromLast) implements Serializable {
    Use plus(Use other) {
      return new Use(rows + other.rows, fromFirst | other.fromFirst, fromLast | other.fromLast);
    }

    /** A part of a name or an address keeps its distance from one of the ends. */
    boolean moves() {
      return Long.bitCount(fromFirst) > 1 && Long.bitCount(fromLast) > 1;
    }
  }

  record Source(String name, String separator) implements Request<TagCounts> {
    @Override
    public TagCounts empty() {
      return new TagCounts(separator);
    }

    @Override
    public Optional<TagCounts> from(ColumnProfile profile) {
      TagCounts counts = empty();
      return profile.values.replay(counts::add) ? Optional.of(counts) : Optional.empty();
    }
  }

  private TagCounts(String separator) {
    this.separator = separator;
  }

  @Override
  public void add(Object cell) {
    add(cell, 1);
  }

  private void add(Object cell, long rows) {
    if (failed) {
      return;
    }
    boolean isList = Nested.items(cell) != null;
    lists += isList ? rows : 0;
    List<String> keys = TagsColumn.split(cell, separator);
    lengths[Math.min(keys.size(), lengths.length - 1)] += rows;
    for (int i = 0; i < keys.size(); i++) {
      tags.merge(keys.get(i), new Use(rows, 1L << i, 1L << (keys.size() - 1 - i)), Use::plus);
    }
    // Brackets around anything else hold a struct or a vector.
    String text = Cells.text(cell);
    boolean bracketed = !isList && (text.startsWith("[") || text.startsWith("{"));
    check(bracketed || keys.stream().anyMatch(key -> key.length() > LONGEST));
  }

  private void check(boolean misfit) {
    failed |= misfit || tags.size() > MOST_COUNTED;
    if (failed) {
      tags.clear();
    }
  }

  @Override
  public TagCounts merge(TagCounts other) {
    other.tags.forEach((tag, use) -> tags.merge(tag, use, Use::plus));
    Arrays.setAll(lengths, i -> lengths[i] + other.lengths[i]);
    lists += other.lists;
    check(other.failed);
    return this;
  }

  /** Whether the cells are lists, or texts that combine a stock of tags in many ways. */
  boolean areTags(Levels cells) {
    List<String> common = common();
    if (common.isEmpty() || lists == cells.rows()) {
      return !common.isEmpty();
    }
    // Names and places have one number of commas; no ordinary text has semicolons or bars in most
    // rows.
    long alike = separator.equals(",") ? Arrays.stream(lengths).max().orElseThrow() : lengths[1];
    long uses = tags.values().stream().mapToLong(Use::rows).sum();
    List<Use> kept = common.stream().map(tag -> requireNonNull(tags.get(tag))).toList();
    return cells.rows() - alike >= VARIED_SHARE * cells.rows()
        && cells.distinct() > 1.5 * common.size()
        && kept.stream().mapToLong(Use::rows).sum() >= COMMON_SHARE * uses
        && kept.stream().filter(Use::moves).mapToLong(Use::rows).sum() >= MOVING_SHARE * uses;
  }

  private List<String> common() {
    return tags.entrySet().stream()
        .filter(tag -> tag.getValue().rows() >= FEWEST_ROWS)
        .sorted(
            Comparator.<Map.Entry<String, Use>>comparingLong(tag -> -tag.getValue().rows())
                .thenComparing(Map.Entry::getKey))
        .limit(CategoryColumn.MAX_CATEGORIES)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  TagsColumn encoding(ColumnPlan plan, List<Finding> warnings) {
    List<String> common = common();
    if (common.size() < tags.size()) {
      warnings.add(
          Finding.text(
              "Of the "
                  + tags.size()
                  + " tags in column "
                  + Cells.quote(plan.name)
                  + ", only the "
                  + common.size()
                  + " commonest are used."));
    }
    return new TagsColumn(
        plan.name,
        separator,
        common,
        new int[plan.needsMissingIndicator(plan.total.missing) ? 1 : 0]);
  }
}
