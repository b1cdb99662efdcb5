package coupledml.columns;

import coupledml.BadInputException;
import coupledml.engine.data.Example;
import coupledml.io.table.TableRow;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the rows of one training table. A position of -1 means that there is no such column.
 *
 * @param weights how the weight column is read, if there is one
 */
record RowEncoder(
    Features features,
    BoundEncoding privileged,
    LabelEncoding labels,
    MissingValues noLabel,
    int labelAt,
    @Nullable NumberColumn weights,
    int weightAt,
    @Nullable String groupName,
    int groupAt,
    @Nullable SegmentOf segments)
    implements Serializable {

  /** Reads X: from raw columns, or from a stage's one vector. */
  interface Features extends Serializable {
    RowVector of(TableRow row);
  }

  /** Gives the number of a row's segment. */
  interface SegmentOf extends Serializable {
    int of(TableRow row);
  }

  Example encode(TableRow row) {
    return row.located(
        () -> {
          Object label = labelAt < 0 ? null : noLabel.present(row.cells()[labelAt]);
          Object group = cell(row, groupAt);
          if (groupName != null && label != null && group == null) {
            throw new BadInputException(
                "The group column "
                    + Cells.quote(groupName)
                    + " is empty in a labeled row. Give every labeled row a group.");
          }
          // Adding 0 turns a label of -0 into 0.
          return new Example(
              features.of(row),
              privileged.encodeIfPresent(row),
              label == null ? Double.NaN : labels.encode(label) + 0.0,
              weight(row),
              group == null || label == null ? 0 : Hashes.ofText(0, Spelling.PLAIN.code(group)),
              segments == null ? Example.NO_SEGMENT : segments.of(row));
        });
  }

  private double weight(TableRow row) {
    if (weights == null) {
      return 1;
    }
    Object cell = cell(row, weightAt);
    double weight = cell == null ? Double.NaN : weights.valueOf(cell);
    if (!(weight >= 0)) {
      throw new BadInputException(
          "The weight column "
              + Cells.quote(weights.name())
              + (cell == null ? " is empty" : " holds " + Cells.quote(cell) + ", a negative value")
              + ". Give every row a weight of 0 or more.");
    }
    return weight;
  }

  private @Nullable Object cell(TableRow row, int position) {
    return position < 0 ? null : privileged.encoding().missing().present(row.cells()[position]);
  }
}
