package coupledml.columns;

import coupledml.engine.data.Roles;
import coupledml.io.table.TableRow;
import coupledml.math.RowVector;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.VectorColumn;
import java.util.List;

/**
 * Reads a stage's X, which is already a vector. It is copied only if it has missing values.
 *
 * @param features the features' names, for messages. The list is empty for a wide X, because it
 *     would be sent with every task.
 */
record FeatureVector(VectorColumn column, int position, List<String> features)
    implements RowEncoder.Features {

  @Override
  public RowVector of(TableRow row) {
    Object cell = row.cells()[position];
    if (cell == null) {
      throw Roles.nullFeatures(column.name());
    }
    RowVector x = column.vectorOf(cell);
    if (x.firstNonFinite() < 0) {
      return x;
    }
    for (int k = 0; k < x.stored(); k++) {
      ColumnEncoding.requireFinite(
          features.isEmpty() ? column.name() : features.get(x.indexAt(k)), x.values()[k]);
    }
    return x.filled(column.fills());
  }
}
