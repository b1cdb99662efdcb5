package coupledml.columns;

import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.UnitColumn;

/** What most cells of a column are. */
enum CellKind {
  NUMBER,
  /** A number with a unit. Only a plan or a fitted column chooses this. */
  QUANTITY,
  DATE,
  CATEGORY,
  VECTOR;

  static CellKind of(ScalarColumn column) {
    return column instanceof DayColumn ? DATE : column instanceof UnitColumn ? QUANTITY : NUMBER;
  }
}
