package coupledml.columns;

import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.ScalarColumn;

/** What most cells of a column are. */
enum CellKind {
  NUMBER,
  DATE,
  CATEGORY,
  VECTOR;

  static CellKind of(ScalarColumn column) {
    return column instanceof DateColumn ? DATE : NUMBER;
  }
}
