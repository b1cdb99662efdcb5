package coupledml.columns;

import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.ScalarColumn;

/** What most cells of a column are. */
enum CellKind {
  NUMBER,
  DATE,
  CATEGORY,
  VECTOR;

  static CellKind of(ScalarColumn column) {
    return column instanceof DayColumn ? DATE : NUMBER;
  }
}
