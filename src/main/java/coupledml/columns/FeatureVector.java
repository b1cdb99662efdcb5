package coupledml.columns;

import coupledml.engine.data.Roles;
import coupledml.io.table.TableRow;
import coupledml.math.RowVector;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.VectorColumn;
import java.util.List;

/**
 * A stage's X, which is one vector already and is not copied unless it has missing values.
 *
 * @param features the names for messages; empty for a wide X, as they would travel with every task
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
