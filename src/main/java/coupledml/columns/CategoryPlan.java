package coupledml.columns;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.UnseenRate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plans a column of categories: listed, or hashed if they are too many. */
final class CategoryPlan extends ColumnPlan {
  private static final int BUCKETS_PER_CATEGORY = 4;
  private static final int MOST_BUCKETS = 1 << 18;
  static final double MOST_DISTINCT_SHARE = 0.95;
  private static final double MOST_WORDS_OF_LEVEL = 6;

  private final boolean declared;
  private final LevelKind kind;
  private final Levels.Source values;

  /** Cached, because listing very many categories takes passes over the table. */
  private @Nullable CategoryColumn listed;

  private boolean allRare;

  /** Creates the plan. With {@code declared}, the values are categories whatever they look like. */
  CategoryPlan(Input input, boolean declared) {
    super(input);
    this.declared = declared;
    this.kind = declared && total.numbers.count > 0 ? LevelKind.CODE : LevelKind.CATEGORY;
    this.values = new Levels.Source(name, kind == LevelKind.CODE, false);
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return List.of(values);
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    Finding reason = whyNoCategories(summaries);
    if (reason == null && roles.expand()) {
      // A column of numbers with a stray word is an error, however rare its values are.
      refuseStrayWords(summaries.get(values));
      allRare = listed(summaries).filter(column -> column.levels().isEmpty()).isPresent();
    }
    return allRare
        ? Finding.text("each of its categories occurs in fewer than three rows")
        : reason;
  }

  private @Nullable Finding whyNoCategories(CellSummaries summaries) {
    Levels levels = summaries.get(values);
    if (declared) {
      return null;
    } else if (isNamedLikeIdentifier()) {
      return isIdentifier(levels) || levels.distinct() > 100
          ? Finding.text("it looks like an identifier")
          : null;
    }
    return isNearlyUnique(levels) && !hasRareLevels(levels, summaries)
        ? Finding.text("it looks like an identifier or free text")
        : null;
  }

  /**
   * Returns whether nearly unique values are still categories. In a small table most zip codes or
   * job titles occur only once. So with {@code expand}, values that average at most six words may
   * be up to 95% distinct.
   */
  private boolean hasRareLevels(Levels levels, CellSummaries summaries) {
    return roles.expand()
        && levels.distinct() / total.present <= MOST_DISTINCT_SHARE
        && summaries.gather(new TextSample.Source(name)).meanWords() <= MOST_WORDS_OF_LEVEL;
  }

  @Override
  Finding hint() {
    return isNamedLikeIdentifier()
        ? Finding.NOTHING
        : Finding.of(
            " To use its words, give %s%s.",
            Option.TEXT.with(name),
            Finding.text(", or set textCols").onlyFor(FrontEnd.COMMAND_LINE, Finding.NOTHING));
  }

  @Override
  Finding remedy() {
    return allRare
        ? Finding.text(" Add rows, or merge its categories into fewer.")
        : Finding.of(
            " To use each of its values as a category, give %s.", Option.CATEGORICAL.with(name));
  }

  private int[] flagged() {
    return new int[(isPrivileged() ? hasMissingPrivileged() : total.missing > 0) ? 1 : 0];
  }

  private void refuseStrayWords(Levels levels) {
    if (!declared && !total.hasMixedCodes()) {
      levels.refuseStrayWords(name, total);
    }
  }

  /** The column with its categories listed, or empty if they must be hashed. */
  private Optional<CategoryColumn> listed(CellSummaries summaries) {
    Levels levels = summaries.get(values);
    if (listed == null && !levels.overflowed()) {
      List<String> keys =
          levels.keys().stream()
              .filter(key -> !roles.expand() || levels.rows(key) >= CategoryColumn.FEWEST_ROWS)
              .toList();
      boolean rareOmitted = keys.size() < levels.keys().size();
      UnseenRate unseenRate =
          UnseenRate.of(
              levels.keys().stream().mapToLong(levels::rows).toArray(),
              roles.expand() ? CategoryColumn.FEWEST_ROWS : 1);
      listed =
          new CategoryColumn(
              name,
              kind,
              keys,
              flagged(),
              levels.otherSpellings(keys),
              false,
              rareOmitted,
              unseenRate,
              false);
    } else if (listed == null && roles.expand()) {
      listed = CommonLevels.column(name, kind, flagged(), levels, summaries).orElse(null);
    }
    return Optional.ofNullable(listed);
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    Levels levels = summaries.get(values);
    refuseStrayWords(levels);
    if (roles.numeric().contains(name)) {
      warnings.add(
          Finding.of(
              "%s has no effect on column %s, which holds text and was read as categories.",
              Option.NUMERIC, Cells.quote(name)));
    }
    Optional<CategoryColumn> column = listed(summaries);
    if (levels.overflowed()) {
      if (column.isPresent()) {
        if (column.get().partial()) {
          warnings.add(
              Finding.text(
                  String.format(
                      Locale.ROOT,
                      "Column %s has more than %,d categories. The model uses the most common ones,"
                          + " and treats the others like categories that it never saw.",
                      Cells.quote(name),
                      CommonLevels.MOST_LISTED)));
        }
        return column.get();
      }
      int buckets =
          (int)
              Math.min(
                  MOST_BUCKETS,
                  2 * Long.highestOneBit(BUCKETS_PER_CATEGORY * (long) levels.distinct()));
      warnings.add(
          Finding.text(
              "Column "
                  + Cells.quote(name)
                  + " has too many categories, or names too long, for one-hot encoding, so it was"
                  + " hashed into "
                  + buckets
                  + " columns. The model cannot tell apart the categories that share one of"
                  + " them."));
      return new HashedColumn(name, kind, flagged(), buckets, true);
    }
    if (!declared && total.numbers.count > total.booleans) {
      warnings.add(
          Finding.text(
              "Column "
                  + Cells.quote(name)
                  + " holds both numbers and text, and was read as categories, so the order of its"
                  + " numbers is ignored. If it should be numeric, correct the cells that hold"
                  + " text."));
    }
    if (!levels.mergedSpellings().isEmpty() && kind == LevelKind.CATEGORY) {
      String spellings =
          levels.mergedSpellings().stream()
              .limit(3)
              .map(Cells::quote)
              .collect(Collectors.joining(" and "));
      warnings.add(
          Finding.of(
                  "In column %s, %s were read as one category.",
                  Cells.quote(name), Finding.quoting(spellings, "several spellings"))
              .about(Finding.Code.MERGED_SPELLINGS, name));
    }
    return column.orElseThrow();
  }
}
