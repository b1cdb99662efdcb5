package coupledml.engine.stack;

import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.Projection;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fitted transforms that a row passes through in turn, like the steps of a scikit-learn pipeline.
 * {@code auto} applies up to two of them to an encoded row: first a {@link Compression}, and then
 * either its {@link Compression#narrowing} or a {@link TargetEncoding}. A model is fitted to the
 * transformed rows, and {@link #before} then turns it into a model of the original ones.
 */
public record TransformChain(List<Projection> steps) implements Serializable {
  public static final TransformChain IDENTITY = new TransformChain(List.of());

  public static TransformChain of(Projection step) {
    return new TransformChain(List.of(step));
  }

  public TransformChain then(TransformChain next) {
    return new TransformChain(Stream.concat(steps.stream(), next.steps.stream()).toList());
  }

  /**
   * Joins two chains side by side. This chain transforms the first {@code size} entries of a row,
   * {@code other} transforms the entries at {@code otherInputs}, and their outputs are
   * concatenated. Each chain may have at most one step, as that of a {@link Compression} does.
   *
   * @param otherInputs indices in ascending order. If {@code other} has no step, they must be all
   *     the remaining entries of the row.
   */
  public TransformChain beside(int size, TransformChain other, int[] otherInputs, int rowSize) {
    if (steps.isEmpty() && other.steps.isEmpty()) {
      return IDENTITY;
    }
    Stream<Projection.Piece> shifted =
        other
            .pieces(otherInputs.length)
            .map(
                piece ->
                    new Projection.Piece(
                        Arrays.stream(piece.slots()).map(index -> otherInputs[index]).toArray(),
                        piece.weights(),
                        piece.offsets()));
    return of(new Projection(rowSize, Stream.concat(pieces(size), shifted).toList()));
  }

  private Stream<Projection.Piece> pieces(int size) {
    return steps.isEmpty()
        ? Stream.of(Projection.Piece.copying(IntStream.range(0, size).toArray()))
        : steps.get(0).pieces().stream();
  }

  public RowVector apply(RowVector row) {
    RowVector transformed = row;
    for (Projection step : steps) {
      transformed = step.apply(transformed);
    }
    return transformed;
  }

  /** The model that applies this chain and then {@code model}. A linear model stays linear. */
  public Predictor before(Predictor model) {
    Predictor whole = model;
    for (int step = steps.size() - 1; step >= 0; step--) {
      whole = steps.get(step).before(whole);
    }
    return whole;
  }
}
