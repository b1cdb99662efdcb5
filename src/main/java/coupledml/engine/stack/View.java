package coupledml.engine.stack;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.model.predictor.Projection;
import java.util.List;
import java.util.stream.IntStream;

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

  /**
   * Returns the row as this view sees it. For {@code PRESENCE}, W is replaced by an indicator of
   * whether the row has W.
   */
  public Example of(Example row) {
    return this == PRESENCE ? row.withW(row.w() == null ? ABSENT : PRESENT) : row;
  }

  /** Returns the transform from X followed by W to this view's inputs. */
  TransformChain fromBoth(int xSize, int wSize) {
    Projection.Piece x = Projection.Piece.copying(IntStream.range(0, xSize).toArray());
    Projection.Piece alwaysPresent =
        new Projection.Piece(new int[] {0}, new double[] {0}, PRESENT.values());
    return switch (this) {
      case X -> TransformChain.of(new Projection(xSize + wSize, List.of(x)));
      case PRESENCE -> TransformChain.of(new Projection(xSize + wSize, List.of(x, alwaysPresent)));
      case X_AND_W -> TransformChain.IDENTITY;
    };
  }

  /** The inputs of a row that this view covers. */
  RowVector inputs(Example row) {
    return this == X ? row.x() : row.x().followedBy(requireNonNull(of(row).w()));
  }
}
