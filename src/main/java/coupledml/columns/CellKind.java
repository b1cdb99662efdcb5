package coupledml.columns;

import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.UnitColumn;

/** The type of most of a column's cells. */
enum CellKind {
  NUMBER,
  /**
   * A number with a unit. A profile never reports this kind; only a plan or a fitted column chooses
   * it.
   */
  QUANTITY,
  DATE,
  CATEGORY,
  VECTOR;

  static CellKind of(ScalarColumn column) {
    return column instanceof DayColumn ? DATE : column instanceof UnitColumn ? QUANTITY : NUMBER;
  }
}
