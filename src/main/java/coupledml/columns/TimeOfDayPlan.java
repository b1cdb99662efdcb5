package coupledml.columns;

import coupledml.Finding;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.TimeOfDayColumn;
import java.util.List;

/** Plans a column of times without a date. */
final class TimeOfDayPlan extends ColumnPlan {
  private final ValueSummary.Source hours =
      new ValueSummary.Source(new TimeOfDayColumn(name, new double[1], new int[0], null));

  TimeOfDayPlan(Input input) {
    super(input);
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return List.of(hours);
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    ValueSummary values = summaries.get(hours);
    int[] flagged = new int[needsMissingIndicator(total.missing) ? 1 : 0];
    return new TimeOfDayColumn(name, values.fills(), flagged, values.range());
  }
}
