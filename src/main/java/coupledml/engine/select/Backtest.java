package coupledml.engine.select;

import coupledml.Finding;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.LatestLabels;
import coupledml.model.report.SummaryBuilder;
import java.util.List;

/**
 * The error on the latest labels of a model that was trained on the earlier rows. It shows what to
 * expect on future rows.
 *
 * @param column the date column that orders the rows
 * @param from the first day of the latest labels
 * @param carried whether those labels support continuing the model's trend past the last date
 */
public record Backtest(
    String column, String from, int rows, double error, double standardError, boolean carried) {
  /**
   * The ratio to the held-out error that gives a warning. It is well above 1 because the backtest
   * trains on a fifth fewer labels, which alone costs some accuracy.
   */
  private static final double FAR_ABOVE = 1.5;

  public void addTo(SummaryBuilder summary) {
    summary.add(LatestLabels.SECTION, new LatestLabels(column, error, from, rows, carried));
  }

  public List<Finding> warnings(double heldOutError) {
    return error - standardError > FAR_ABOVE * heldOutError
        ? List.of(
            Finding.of(
                "Later rows are harder to predict than the held-out error of %s suggests. When"
                    + " trained on the rows whose %s is before %s, the model has an error of %s on"
                    + " the %d later labels. Expect that higher error on new rows, and retrain"
                    + " often.",
                Numbers.brief(heldOutError),
                Cells.quote(column),
                Finding.quoting(from, Cells.withoutDay(from)),
                Numbers.brief(error),
                rows))
        : List.of();
  }
}
