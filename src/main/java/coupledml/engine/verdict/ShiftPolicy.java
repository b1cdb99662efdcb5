package coupledml.engine.verdict;

import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.select.LabeledRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a difference between the labeled and the unlabeled rows means. It has two possible
 * causes, and only the user can say which one holds. If the columns decided which rows got a label,
 * the teacher corrects the resulting bias. If the columns were measured differently in the
 * unlabeled rows, the teacher passes that fault on to the model.
 */
public record ShiftPolicy(CovariateShift measured, LabeledRows labeledRows) {
  private static final double MOST_ROWS = 0.5;

  /**
   * Returns whether the rows differ although the user says that the labels were drawn at random.
   */
  boolean isFault() {
    return labeledRows == LabeledRows.RANDOM && measured.found();
  }

  /**
   * Returns whether nothing can check the teacher's predictions. That is so if most unlabeled rows
   * are unlike the labeled ones, and the user did not say whether the labels were selected or drawn
   * at random.
   */
  public boolean isUnchecked() {
    return labeledRows == LabeledRows.UNKNOWN && measured.uncovered() > MOST_ROWS;
  }

  /**
   * Returns whether the figures assume, without the user having said so, that W decided which rows
   * got a label.
   */
  boolean assumesSelection() {
    return labeledRows == LabeledRows.UNKNOWN && measured.inPrivileged();
  }

  /** Returns whether the report's figures may use the unlabeled rows. */
  boolean trustsUnlabeledRows() {
    return !isFault() && !isUnchecked();
  }

  /**
   * Returns the shift that the report's figures are corrected for, which is none if the unlabeled
   * rows are not trusted.
   */
  CovariateShift applied() {
    return trustsUnlabeledRows() ? measured : CovariateShift.none(measured.weights().length);
  }

  /**
   * Returns the reason why the model must not learn from the unlabeled rows, or null if it may.
   *
   * @param validated whether there will be held-out labels to tell which model is safer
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
            "most unlabeled rows resemble no labeled row, and there are no held-out labels to check"
                + " the teacher. If the columns decided which rows got a label, train with %s",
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
            "%sThe held-out errors apply only to rows like the labeled ones.%s",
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
                  "About %.0f%% of the unlabeled rows resemble hardly any labeled row. %s Label"
                      + " some of those rows.",
                  100 * measured.uncovered(),
                  isUnchecked()
                      ? "The model's error on them cannot be checked."
                      : "On those rows the model and its gain depend on the teacher's predictions,"
                          + " which no label can check.")));
    }
    return warnings;
  }
}
