package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks one row of cells, in the order of {@link Roles}, and turns it into an example.
 *
 * @param features the one vector column of X
 * @param featureSlots the names for messages; empty for a wide X, as they would travel with every
 *     task
 */
record ExampleReader(
    Roles roles, ColumnEncoding features, List<String> featureSlots, Encoding privileged)
    implements Serializable {

  Example read(@Nullable Object[] cells) {
    double label = label(cells[Roles.LABEL]);
    RowVector w =
        privileged.encodeIfPresent(Arrays.copyOfRange(cells, Roles.FIRST_PRIVILEGED, cells.length));
    return new Example(
        features(cells[Roles.FEATURES]),
        w,
        label,
        weight(cells[Roles.WEIGHT]),
        Double.isNaN(label) ? 0 : group(cells[Roles.GROUP]));
  }

  /** Whether the row takes a value from the fills: a NaN in X, or W that is there only in part. */
  static boolean needsFilling(@Nullable Object[] cells, Example example) {
    if (cells[Roles.FEATURES] instanceof RowVector x && x.values() != example.x().values()) {
      return true;
    }
    for (int i = Roles.FIRST_PRIVILEGED; i < cells.length && example.w() != null; i++) {
      Object cell = MissingValues.USUAL.present(cells[i]);
      if (cell == null || (cell instanceof RowVector vector && vector.firstNonFinite() >= 0)) {
        return true;
      }
    }
    return false;
  }

  private RowVector features(@Nullable Object cell) {
    if (cell == null) {
      throw Roles.nullFeatures(roles.features());
    }
    RowVector x = features.vectorOf(cell);
    if (x.firstNonFinite() < 0) {
      return x;
    }
    for (int k = 0; k < x.stored(); k++) {
      ColumnEncoding.requireFinite(
          featureSlots.isEmpty() ? roles.features() : featureSlots.get(x.indexAt(k)),
          x.values()[k]);
    }
    return x.filled(features.fills());
  }

  private double label(@Nullable Object cell) {
    double label = Roles.labelNumber(roles.label(), cell);
    return Double.isNaN(label) ? label : ColumnEncoding.requireFinite(roles.label(), label) + 0.0;
  }

  private double weight(@Nullable Object cell) {
    if (cell instanceof Double weight && weight >= 0 && Double.isFinite(weight)) {
      return weight;
    }
    throw new BadInputException(
        "The weight column "
            + Cells.quote(roles.weight())
            + " holds "
            + Cells.quote(cell == null ? "null" : cell)
            + ". Give every row a finite weight that is not negative.");
  }

  private long group(@Nullable Object cell) {
    if (roles.group().isEmpty()) {
      return 0;
    }
    if (cell == null) {
      throw new BadInputException(
          "The group column "
              + Cells.quote(roles.group())
              + " is empty in a labeled row. Give every labeled row a group.");
    }
    return Hashes.ofText(0, cell.toString());
  }
}
