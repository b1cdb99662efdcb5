package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.math.ExactSum;
import coupledml.math.Extremes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.ColumnEncoding.Kind;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.ValueRange;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides how one X or W column is encoded, from what all the training tables hold in it. */
final class ColumnPlan {
  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile(
          "(?i:(.*[ _.-])?(id|uuid|guid)|id[ _.-].*|index|row|row[ _]?(id|no|num|number)|unnamed:"
              + " 0)|.*[a-z](Id|ID)");
  private static final int FEWEST_ROWS_TO_JUDGE = 10;
  private static final int BUCKETS_PER_CATEGORY = 4;
  private static final int MOST_BUCKETS = 1 << 18;

  private final String name;
  private final ColumnRoles roles;
  private final List<TableProfile> profiles;
  private final ColumnProfile total = new ColumnProfile();
  private final boolean declared;
  private final boolean namedLikeIdentifier;

  ColumnPlan(String name, ColumnRoles roles, List<TableProfile> profiles) {
    this.name = name;
    this.roles = roles;
    this.profiles = profiles;
    profiles.forEach(profile -> total.merge(profile.column(name)));
    this.declared = roles.categorical().contains(name);
    boolean unnamedIndex = name.equals("_c0") && profiles.get(0).table().options().header();
    this.namedLikeIdentifier =
        !roles.named().contains(name) && (unnamedIndex || IDENTIFIER_NAME.matcher(name).matches());
  }

  String name() {
    return name;
  }

  long missing() {
    return total.missing;
  }

  Kind kind() {
    return !declared ? total.kind() : total.numbers.count > 0 ? Kind.CODE : Kind.CATEGORY;
  }

  /** The columns whose distinct values must be gathered. */
  static List<Levels.Source> levelSources(List<ColumnPlan> plans) {
    return plans.stream()
        .filter(ColumnPlan::needsLevels)
        .map(plan -> new Levels.Source(plan.name, plan.kind() == Kind.CODE, false))
        .toList();
  }

  private boolean needsLevels() {
    return total.present > 0
        && (declared || kind() == Kind.CATEGORY || (namedLikeIdentifier && total.isWholeNumbers()));
  }

  /** Why the column cannot help a model, or null if it stays. */
  @Nullable String whyLeftOut(@Nullable Levels levels) {
    if (total.present == 0) {
      return "it is empty";
    }
    if (levels == null || declared) {
      return null;
    }
    double share = levels.distinct() / total.present;
    boolean identifier =
        namedLikeIdentifier
            ? share > 0.4 || (kind() == Kind.CATEGORY && levels.distinct() > 100)
            : share > 0.85 && total.present >= FEWEST_ROWS_TO_JUDGE;
    return !identifier
        ? null
        : "it looks like an identifier" + (namedLikeIdentifier ? "" : " or free text");
  }

  /** How to keep a column that was left out. */
  String remedy() {
    return total.present == 0
        ? ""
        : kind() == Kind.CATEGORY
            ? " To use each of its values as a category, give --categorical "
                + Cells.argument(name)
                + "."
            : " To use it, name it in --features or --categorical.";
  }

  /** The encoding, spelled as in the first table. */
  ColumnEncoding encoding(@Nullable Levels levels, List<String> warnings) {
    boolean flagged =
        roles.privileged().contains(name)
            && total.missing > profiles.stream().mapToLong(TableProfile::withoutPrivileged).sum();
    Kind kind = kind();
    if (kind == Kind.VECTOR) {
      return ColumnEncoding.numeric(
          name, kind, new double[total.vectorSize], new int[flagged ? 1 : 0]);
    }
    if (kind == Kind.CATEGORY || kind == Kind.CODE) {
      return oneHot(
          requireNonNull(levels),
          roles.privileged().contains(name) ? flagged : total.missing > 0,
          warnings);
    }
    if (total.isWholeNumbers()
        && total.present >= 100
        && total.least <= 1
        && total.most - total.least + 1 == total.present
        && !roles.named().contains(name)) {
      warnings.add(
          "Column "
              + Cells.quote(name)
              + " may just number the rows. If so, leave it out with --ignore.");
    }
    ExactSum sum = new ExactSum();
    Extremes extremes = new Extremes();
    List<Spelling> spellings = new ArrayList<>();
    for (TableProfile profile : profiles) {
      Spelling spelling =
          SpellingInference.resolve(
              profile,
              name,
              kind,
              spellings.isEmpty() ? Spelling.PLAIN : spellings.get(0),
              warnings);
      ColumnProfile column = profile.column(name);
      (kind == Kind.DATE ? column.dates : column.numbers)
          .addSumTo(sum, kind == Kind.DATE ? spelling.dayFirst() : spelling.decimalComma());
      extremes.merge(column.extremes(kind, spelling));
      spellings.add(spelling);
    }
    return ColumnEncoding.numeric(
            name, kind, new double[] {extremes.meanWithoutStrays(sum)}, new int[flagged ? 1 : 0])
        .spelled(spellings.get(0))
        .within(ValueRange.of(extremes, kind == Kind.NUMBER && total.numbersAreBinary()));
  }

  private ColumnEncoding oneHot(Levels levels, boolean flagged, List<String> warnings) {
    if (!declared) {
      levels.refuseStrayWords(name, total);
    }
    if (levels.overflowed()) {
      int buckets =
          (int)
              Math.min(
                  MOST_BUCKETS,
                  2 * Long.highestOneBit(BUCKETS_PER_CATEGORY * (long) levels.distinct()));
      warnings.add(
          "Column "
              + Cells.quote(name)
              + " has too many or too long categories to list, and was hashed into "
              + buckets
              + " columns.");
      return ColumnEncoding.hashed(name, kind(), buckets, flagged);
    }
    if (!declared && total.numbers.count > total.booleans) {
      warnings.add(
          "Column "
              + Cells.quote(name)
              + " holds both numbers and text, and was read as categories.");
    }
    if (!levels.mergedSpellings().isEmpty() && kind() == Kind.CATEGORY) {
      warnings.add(
          "In column "
              + Cells.quote(name)
              + ", "
              + levels.mergedSpellings().stream()
                  .limit(3)
                  .map(Cells::quote)
                  .collect(Collectors.joining(" and "))
              + " were read as one category.");
    }
    return ColumnEncoding.oneHot(name, kind(), levels.keys(), flagged)
        .writtenAs(levels.otherSpellings());
  }

  static String describe(ColumnEncoding column) {
    return switch (column.kind()) {
      case NUMBER -> column.spelling().decimalComma() ? "number with a decimal comma" : "number";
      case DATE ->
          !column.spelling().known()
              ? "date"
              : column.spelling().dayFirst() ? "date, day first" : "date, month first";
      case CATEGORY, CODE ->
          column.buckets() > 0
              ? "categories, hashed into " + column.buckets()
              : column.levels().size()
                  + (column.levels().size() == 1 ? " category" : " categories");
      case VECTOR -> "vector of " + column.fills().length;
    };
  }
}
