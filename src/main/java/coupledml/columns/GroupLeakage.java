package coupledml.columns;

import coupledml.Finding;
import coupledml.Option;
import coupledml.io.table.Table;
import coupledml.model.encoding.Cells;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds a column that identifies each row's subject and repeats among the labeled rows. If one
 * subject's rows fall into different folds, the model looks better than it is, whether or not the
 * column is in X.
 *
 * <p>Without {@code --group}, a column gets a warning if it has at most nine distinct values for
 * every ten labeled rows, even if it is ignored or left out. A name such as {@code subject_id},
 * {@code patient} or {@code customer_no} needs five distinct values in the whole table. Any other
 * {@code id} may be the key of a lookup table, so it needs 20 values, none of them in more than a
 * fifth of the rows.
 */
final class GroupLeakage {
  private static final Pattern SUBJECT =
      Pattern.compile(
          "(?i)(.*["
              + " _.-](?=.*id$))?(subject|subj|patient|participant|person|respondent|customer|client|user|student|household|account|device)["
              + " _.-]?(id|no|nr|nbr|num|number|code|key|name|#)?");
  private static final Pattern IDENTIFIER =
      Pattern.compile("(?i:(.*[ _.-])?(id|uuid|guid|mrn)|id[ _.-].*)|.*[a-z](Id|ID)");

  /**
   * A column with fewer values in the whole table is a category, even if it has a name such as
   * "patient".
   */
  private static final int FEWEST_SUBJECTS = 5;

  /**
   * Keys of lookup tables also have names that end in "id". They are recognised by having fewer
   * values than this, or one very frequent value.
   */
  private static final int FEWEST_IDENTIFIERS = 20;

  private static final double MOST_SHARE_OF_ONE = 0.2;
  private static final double MOST_DISTINCT_SHARE = 0.9;

  private GroupLeakage() {}

  static List<String> candidates(Table table, ColumnRoles roles) {
    return table.columns().stream()
        .filter(name -> SUBJECT.matcher(name).matches() || IDENTIFIER.matcher(name).matches())
        .filter(
            name ->
                roles.group() == null
                    && !name.equals(roles.label())
                    && !name.equals(roles.weight()))
        .toList();
  }

  /** The warning for a candidate, from its values in the labeled rows and in all rows. */
  static Optional<Finding> warning(String name, Levels labeled, Levels all) {
    boolean subjects =
        SUBJECT.matcher(name).matches()
            ? all.distinct() >= FEWEST_SUBJECTS
            : all.distinct() >= FEWEST_IDENTIFIERS
                && (all.overflowed()
                    || all.keys().stream()
                        .allMatch(key -> all.rows(key) <= MOST_SHARE_OF_ONE * all.rows()));
    if (!subjects
        || labeled.rows() == 0
        || labeled.distinct() > MOST_DISTINCT_SHARE * labeled.rows()) {
      return Optional.empty();
    }
    return Optional.of(
        Finding.of(
                "Column %s looks like an identifier that repeats: %,d labeled rows share %,.0f"
                    + " values. Rows of one subject fall into different folds, so the held-out"
                    + " error understates the error on new subjects. If the model will score new"
                    + " subjects, give %s.",
                Cells.quote(name), labeled.rows(), labeled.distinct(), Option.GROUP.with(name))
            .about(Finding.Code.REPEATED_IDENTIFIER, name));
  }
}
