package coupledml.columns;

import coupledml.Finding;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.VectorColumn;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Plans a column of vectors. In W, a missing entry is replaced by its mean and gets an indicator.
 * In X, it is replaced by zero.
 */
final class VectorPlan extends ColumnPlan {
  private final VectorMeans.Source entries = new VectorMeans.Source(name, total.vectorSize);
  private final boolean needsMeans =
      hasMissingPrivileged() || (isPrivileged() && total.hasMissingEntries);

  VectorPlan(Input input) {
    super(input);
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return needsMeans ? List.of(entries) : List.of();
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    if (!needsMeans) {
      return new VectorColumn(name, total.vectorSize);
    }
    VectorMeans found = summaries.get(entries);
    // A whole vector that is absent sets every indicator, so one indicator is enough to mark that.
    int[] flagged =
        IntStream.range(0, total.vectorSize)
            .filter(
                feature ->
                    found.isMissingAlone(feature) || (feature == 0 && hasMissingPrivileged()))
            .toArray();
    return new VectorColumn(name, found.means(), flagged);
  }
}
