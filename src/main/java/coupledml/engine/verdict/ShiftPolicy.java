package coupledml.engine.verdict;

import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.select.LabeledRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What to make of a difference between the labeled and the unlabeled rows. Either the columns
 * selected the labels, and the teacher corrects for that, or they were measured differently, and
 * the teacher passes the fault on to the model. Only the user can say which.
 */
public record ShiftPolicy(CovariateShift measured, LabeledRows labeledRows) {
  private static final double MOST_ROWS = 0.5;

  /** Whether the rows differ although the user says that the labels were drawn at random. */
  boolean isFault() {
    return labeledRows == LabeledRows.RANDOM && measured.found();
  }

  /** Whether the cause is not known, and most unlabeled rows have no labels near them. */
  public boolean isUnchecked() {
    return labeledRows == LabeledRows.UNKNOWN && measured.uncovered() > MOST_ROWS;
  }

  /** Whether the figures take it on trust that W selected the labels. */
  boolean assumesSelection() {
    return labeledRows == LabeledRows.UNKNOWN && measured.inPrivileged();
  }

  /** Whether the report's figures may lean on the unlabeled rows, or on the labels alone. */
  boolean trustsUnlabeledRows() {
    return !isFault() && !isUnchecked();
  }

  /** The shift that the report's figures are corrected for. */
  CovariateShift applied() {
    return trustsUnlabeledRows() ? measured : CovariateShift.none(measured.weights().length);
  }

  /**
   * Why no model may learn from the unlabeled rows, or null if one may.
   *
   * @param validated whether held-out labels will be there to tell which model is safer
   */
  public @Nullable Finding obstacle(boolean validated) {
    if (isFault()) {
      return Finding.text(
          "the labels were drawn at random, yet the labeled rows differ from the others "
              + measured.evidence()
              + ". That points to columns that were measured differently in the unlabeled rows");
    }
    return isUnchecked() && measured.inPrivileged() && !validated
        ? Finding.of(
            "most unlabeled rows have no labels near them, and no held-out label checks the"
                + " teacher. If the columns decided which rows got a label, train with %s",
            Option.LABELED_ROWS.with("selected"))
        : null;
  }

  public List<Finding> warnings() {
    if (!measured.found()) {
      return List.of();
    }
    String difference =
        "Labeled and unlabeled rows differ in distribution, " + measured.evidence() + ". ";
    if (isFault()) {
      return List.of(
          Finding.text(
              difference
                  + "Labels that were drawn at random cannot explain that, so check how those"
                  + " columns were measured. The figures of this report come from the labeled rows"
                  + " alone."));
    }
    List<Finding> warnings = new ArrayList<>();
    warnings.add(
        Finding.of(
            "%sThe held-out errors speak only for rows like the labeled ones.%s",
            difference,
            assumesSelection() && !isUnchecked()
                ? Finding.of(
                    " The model and its figures assume that these columns decided which rows got a"
                        + " label. If the labels were drawn at random, train with %s.",
                    Option.LABELED_ROWS.with("random"))
                : Finding.NOTHING));
    if (measured.uncovered() > 0) {
      warnings.add(
          Finding.text(
              String.format(
                  Locale.ROOT,
                  "About %.0f%% of the unlabeled rows have next to no labels near them. %s Label"
                      + " some of those rows.",
                  100 * measured.uncovered(),
                  isUnchecked()
                      ? "Nothing checks the model there."
                      : "There the model and its gain rest on the teacher alone, and nothing checks"
                          + " it.")));
    }
    return warnings;
  }
}
