package coupledml.columns;

import coupledml.model.encoding.Cells;
import coupledml.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds a column that names each row's subject and repeats among the labeled rows. Folds that split
 * a subject's rows flatter the model, whether or not the column is in X.
 */
final class GroupLeakage {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i:(.*[ _.-])?(id|uuid|guid|mrn)|id[ _.-].*|(subject|subj|patient|participant|person"
              + "|respondent|customer|client|user|student|household|account|device)"
              + "[ _.-]?(id|no|nr|nbr|num|number|code|key|name|#)?)|.*[a-z](Id|ID)");

  /** Fewer values than this are a category, such as a site. */
  private static final int FEWEST_SUBJECTS = 5;

  private static final double MOST_DISTINCT_SHARE = 0.9;

  private GroupLeakage() {}

  static List<String> candidates(Table table, ColumnRoles roles) {
    return table.columns().stream()
        .filter(name -> roles.group() == null && NAME.matcher(name).matches())
        .filter(name -> !name.equals(roles.label()) && !name.equals(roles.weight()))
        .toList();
  }

  /** The warning for a candidate, from its values in the labeled rows. */
  static Optional<String> warning(String name, Levels labeled) {
    if (labeled.distinct() < FEWEST_SUBJECTS
        || labeled.distinct() > MOST_DISTINCT_SHARE * labeled.rows()) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "Column %s looks like an identifier that repeats: %,d labeled rows share %,.0f values."
                + " Rows of one subject fall into different folds, so the held-out error is too low"
                + " for new subjects. If the model is for new ones, give --group %s.",
            Cells.quote(name),
            labeled.rows(),
            labeled.distinct(),
            Cells.argument(name)));
  }
}
