package coupledml.columns;

import coupledml.Finding;
import coupledml.Option;
import coupledml.io.table.Table;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateReading;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides how one column of X or W is encoded, from its contents in all the training tables. Each
 * kind of column has a subclass, which {@link #of} chooses.
 *
 * <p>A column that looks like an identifier is left out. That is a text column whose values are
 * over 85% distinct. The limit is 95% under {@code auto} or {@code expand}, if the values average
 * six words or fewer. A column with a name such as {@code id}, {@code patient_id} or {@code index}
 * is an identifier if its values are over 40% distinct, or if it has more than 100 different texts.
 */
abstract class ColumnPlan {
  private static final int FEWEST_ROWS_TO_JUDGE = 10;
  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile(
          "(?i:(.*[ _.-])?(id|uuid|guid)|id[ _.-].*|index|row|row[ _]?(id|no|num|number)|unnamed:"
              + " 0)|.*[a-z](Id|ID)");

  private static final double FLAGGED_SHARE = 0.02;

  /** What a plan starts from; {@code total} is the column's profile over all the tables. */
  record Input(String name, ColumnRoles roles, List<TableProfile> profiles, ColumnProfile total) {}

  final String name;
  final ColumnRoles roles;
  final List<TableProfile> profiles;
  final ColumnProfile total;

  ColumnPlan(Input input) {
    this.name = input.name();
    this.roles = input.roles();
    this.profiles = input.profiles();
    this.total = input.total();
  }

  static ColumnPlan of(String name, ColumnRoles roles, List<TableProfile> profiles) {
    ColumnProfile total = new ColumnProfile();
    profiles.forEach(profile -> total.merge(profile.column(name)));
    Input input = new Input(name, roles, profiles, total);
    if (roles.text().contains(name)) {
      return new TextPlan(input);
    }
    return TimePlans.over(input, () -> usual(input));
  }

  private static ColumnPlan usual(Input input) {
    ColumnPlan plan = NumericCodePlan.over(input, ofKind(input));
    boolean mayBeText =
        plan.isPrivileged()
            && plan.total.kind() == CellKind.CATEGORY
            && !plan.roles.categorical().contains(plan.name)
            && !plan.isNamedLikeIdentifier();
    return ExpandedPlan.over(input, mayBeText ? new TextOrCategoryPlan(input, plan) : plan);
  }

  private static ColumnPlan ofKind(Input input) {
    boolean declared = input.roles().categorical().contains(input.name());
    boolean categories =
        declared
            || (input.total().hasMixedCodes() && !input.roles().numeric().contains(input.name()));
    return switch (categories ? CellKind.CATEGORY : input.total().kind()) {
      case NUMBER, QUANTITY -> new ScalarPlan(input, null);
      case DATE -> new DatePlan(input, DateReading.Clock.UTC);
      case CATEGORY -> new CategoryPlan(input, declared);
      case VECTOR -> new VectorPlan(input);
    };
  }

  /** What must be gathered of the cells before the column can be encoded. */
  abstract List<CellSummary.Request<?>> requests();

  /** Returns the column's encoding, with the spelling of the first table. */
  abstract ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings);

  /**
   * Records the column's stray words in {@code strays}, if they would make the column be refused.
   */
  final void check(StrayWords strays, CellSummaries summaries) {
    strays.check(
        name,
        total,
        () -> {
          if (whyLeftOut(summaries) == null) {
            encoding(summaries, new ArrayList<>());
          }
        });
  }

  /** Why a column that has values cannot help a model, or null if it stays. */
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    return null;
  }

  /**
   * Returns extra advice for the warning that the column was left out, in case the user meant it to
   * be read differently.
   */
  Finding hint() {
    return Finding.NOTHING;
  }

  /** How to keep a column that was left out. */
  Finding remedy() {
    return Finding.of(" To use it, name it in %s or %s.", Option.FEATURES, Option.CATEGORICAL);
  }

  static List<CellSummary.Request<?>> requestsOf(List<ColumnPlan> plans) {
    return plans.stream()
        .filter(plan -> plan.total.present > 0)
        .flatMap(plan -> plan.requests().stream())
        .toList();
  }

  final boolean isPrivileged() {
    return roles.privileged().contains(name);
  }

  /**
   * Returns whether the column is part of W and is missing in a row that has some other value of W.
   */
  final boolean hasMissingPrivileged() {
    return isPrivileged() && needsMissingIndicator(total.missing);
  }

  /**
   * Returns whether a number that is missing in {@code missingValues} rows gets a missing-value
   * indicator.
   */
  final boolean needsMissingIndicator(long missingValues) {
    return isPrivileged()
        ? missingValues > profiles.stream().mapToLong(TableProfile::withoutPrivileged).sum()
        : roles.expand() && missingValues > FLAGGED_SHARE * (total.present + total.missing);
  }

  static boolean isIdentifierName(String name, Table table) {
    return (name.equals("_c0") && table.options().header())
        || IDENTIFIER_NAME.matcher(name).matches();
  }

  final boolean isNamedLikeIdentifier() {
    return !roles.named().contains(name) && isIdentifierName(name, profiles.get(0).table());
  }

  /** Whether so few values repeat that they cannot be categories. */
  final boolean isNearlyUnique(Levels levels) {
    return levels.distinct() / total.present > 0.85 && total.present >= FEWEST_ROWS_TO_JUDGE;
  }

  /** Whether a column that is named like an identifier has the values of one. */
  final boolean isIdentifier(Levels levels) {
    return levels.distinct() / total.present > 0.4;
  }
}
