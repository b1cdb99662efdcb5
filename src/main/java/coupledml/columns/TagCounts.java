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

/**
 * Counts how often each tag of a column occurs, and at which positions in its cell, under one
 * separator.
 *
 * <p>Separated text counts as tags only if the parts occur in many combinations and at varying
 * positions. If the separator is a comma, the number of parts must vary too. So {@code Smith, Ann}
 * and {@code Austin, TX} stay categories. So does a column with more than 10,000 different tags, or
 * with a tag of more than 100 characters.
 */
final class TagCounts implements CellSummary<TagCounts> {
  private static final long serialVersionUID = 1L;
  static final List<String> SEPARATORS = List.of(";", "|", ",");

  /**
   * A column with more distinct tags than MOST_COUNTED, or with one longer than LONGEST, is not
   * read as tags.
   */
  private static final int MOST_COUNTED = 10_000;

  private static final int LONGEST = 100;
  private static final int FEWEST_ROWS = 3;

  /** At least this share of the cells must differ from the usual number of parts. */
  private static final double VARIED_SHARE = 0.1;

  /** Frequent tags must make up at least this share of all occurrences. */
  private static final double COMMON_SHARE = 0.8;

  /**
   * Tags whose position varies must make up at least this share. It is lower because in sorted
   * lists the first and last tags never move.
   */
  private static final double MOVING_SHARE = 0.4;

  private final String separator;
  private final Map<String, Use> tags = new HashMap<>();
  private final long[] lengths = new long[Long.SIZE];
  private long lists;
  private boolean failed;

  /**
   * The occurrences of one tag. The two bit sets hold its positions, counted from the start and
   * from the end of the cell.
   */
  private record Use(long rows, long fromFirst, long fromLast) implements Serializable {
    Use plus(Use other) {
      return new Use(rows + other.rows, fromFirst | other.fromFirst, fromLast | other.fromLast);
    }

    /**
     * Returns whether the tag's position varies. A part of a name or an address always has the same
     * distance from one end.
     */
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

  /**
   * Returns whether the cells are lists, or texts that combine a fixed set of tags in many ways.
   */
  boolean areTags(Levels cells) {
    List<String> common = common();
    if (common.isEmpty() || lists == cells.rows()) {
      return !common.isEmpty();
    }
    // Names and places always have the same number of commas. Semicolons and bars are rare in
    // ordinary text, so for those it is enough that many cells have one.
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
                  + " most common are used."));
    }
    return new TagsColumn(
        plan.name,
        separator,
        common,
        new int[plan.needsMissingIndicator(plan.total.missing) ? 1 : 0]);
  }
}
