package coupledml.engine.stack;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.math.RowVector;

/** What a base model sees of a row. */
public enum View {
  X("X"),
  PRESENCE("X and whether W is there"),
  X_AND_W("X and W");

  private static final RowVector ABSENT = RowVector.dense(0);
  private static final RowVector PRESENT = RowVector.dense(1);

  private final String phrase;

  View(String phrase) {
    this.phrase = phrase;
  }

  /** What the report calls it. */
  public String phrase() {
    return phrase;
  }

  /** Whether the row has what this view needs. */
  public boolean covers(Example row) {
    return this != X_AND_W || row.w() != null;
  }

  /** The row with what this view has in place of W. */
  public Example of(Example row) {
    return this == PRESENCE ? row.withW(row.w() == null ? ABSENT : PRESENT) : row;
  }

  /** The inputs of a row that this view covers. */
  RowVector inputs(Example row) {
    return this == X ? row.x() : row.x().followedBy(requireNonNull(of(row).w()));
  }
}
