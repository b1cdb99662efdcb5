package coupledml.forest;

import coupledml.solve.Terms;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What one forest is to learn from a binned table.
 *
 * @param teacher whether it is g
 * @param heldOut the labeled rows that must not train
 * @param other the other side's prediction for every row, or null to learn from labels alone
 */
record Lesson(boolean teacher, Terms terms, BitSet heldOut, double @Nullable [] other)
    implements Serializable {

  int firstColumn(BinnedTable table) {
    return teacher && !terms.teacherSeesX() ? table.xSize() : 0;
  }

  int endColumn(BinnedTable table) {
    return teacher ? table.columns().length : table.xSize();
  }

  /** Zero for a row that takes no part. */
  double weight(BinnedTable table, int row) {
    double factor;
    if (row >= table.labeled()) {
      factor = other == null ? 0 : teacher ? 1 : terms.softUnlabeled();
    } else if (heldOut.get(row) || (teacher && !table.hasW()[row])) {
      factor = 0;
    } else {
      factor = teacher ? terms.lambda() : 1 + soft(table, row);
    }
    return factor * table.weights()[row];
  }

  double target(BinnedTable table, int row) {
    if (other == null) {
      return table.labels()[row];
    }
    return row >= table.labeled()
        ? other[row]
        : (table.labels()[row] + soft(table, row) * other[row]) / (1 + soft(table, row));
  }

  private double soft(BinnedTable table, int row) {
    return teacher || other == null || !table.hasW()[row] ? 0 : terms.softLabeled();
  }
}
