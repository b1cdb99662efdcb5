package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.math.RowVector;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.drift.DriftCounts;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.VectorColumn;
import coupledml.model.format.TableModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Warns about columns whose distribution is very different from that in training. It uses a sample
 * that the table's profile gathered, and so needs no pass of its own.
 */
final class GrossDrift {
  private static final int MAX_ROWS = 1000;
  private static final int MAX_SAMPLED_VALUES = 200_000;
  private static final int MAX_WARNINGS = 5;

  /**
   * Smaller tables are not checked. Their rows are usually picked by hand, and are not meant to
   * resemble the training table.
   */
  private static final int MIN_ROWS = 30;

  private GrossDrift() {}

  /** How many rows the profile should sample for this model. */
  static int sampleSize(TableModel model) {
    if (model.deployment().drift() == null) {
      return 0;
    }
    int valuesPerRow =
        model.encoding().features().columns().stream()
            .mapToInt(column -> column instanceof VectorColumn ? column.width() : 1)
            .sum();
    return Math.max(MIN_ROWS, Math.min(MAX_ROWS, MAX_SAMPLED_VALUES / Math.max(1, valuesPerRow)));
  }

  /**
   * The warnings about a table.
   *
   * @param profile the profile of the model's columns, in their order
   * @param encoding the model's encoding, with this table's spellings
   */
  static List<Finding> warnings(TableProfile profile, Encoding encoding, TableModel model) {
    DriftMonitor monitor = model.deployment().driftMonitor(model.encoding());
    List<@Nullable Object[]> sample = profile.sampledRows();
    if (monitor == null || sample.size() < MIN_ROWS) {
      return List.of();
    }
    DriftCounts counts = monitor.newCounts();
    for (@Nullable Object[] cells : sample) {
      RowVector x;
      try {
        x = model.deployment().checked(encoding.encode(cells));
      } catch (BadInputException e) {
        // Scoring refuses this row too, and can say where it is.
        return List.of();
      }
      counts.add(monitor.bins(i -> encoding.missing().present(cells[i]) == null, x, null));
    }
    // A column without any value has a warning already.
    List<ColumnDrift> changed =
        monitor.grossDrift(counts).stream()
            .filter(
                drift -> !profile.has(drift.column()) || profile.column(drift.column()).present > 0)
            .toList();
    List<Finding> warnings =
        new ArrayList<>(changed.stream().limit(MAX_WARNINGS).map(GrossDrift::warning).toList());
    if (changed.size() > MAX_WARNINGS) {
      warnings.add(
          Finding.of("In all, %s columns differ this much from training.", changed.size()));
    }
    return warnings;
  }

  private static Finding warning(ColumnDrift drift) {
    return Finding.of(
            "Column %s is distributed very differently than in training: %s. The predictions may be"
                + " off. Check that the column still has the same meaning and unit.",
            Cells.quote(drift.column()), drift.change())
        .about(Finding.Code.DRIFT, drift.column());
  }
}
