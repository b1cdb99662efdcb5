package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a regressor into the forests that {@link TreeShapley} explains exactly, and the remainder,
 * which is sampled. Shapley values are linear in the function, so the two results add up. Linear
 * parts stay in the remainder, because a single sampled permutation is exact for them.
 */
final class ExactTrees implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A forest that reads the row after these projections. */
  private record Part(List<Projection> projections, TreeShapley values) implements Serializable {}

  /** A predictor as the sum of two. */
  private record Halves(Predictor trees, Predictor rest) implements Serializable {}

  private final List<Part> parts = new ArrayList<>();
  private final @Nullable ClippedPredictor clipping;
  private final Halves halves;

  private ExactTrees(Predictor model, List<RowVector> background, int[] columnOf) {
    this.clipping = model instanceof ClippedPredictor clipped ? clipped : null;
    this.halves =
        split(clipping == null ? model : clipping.inner(), 1, List.of(), columnOf, background);
  }

  /** Splits the regressor, or returns null if it has no forest that can be explained exactly. */
  static @Nullable ExactTrees of(Predictor regressor, List<RowVector> background, int[] columnOf) {
    ExactTrees found = new ExactTrees(regressor, background, columnOf);
    return found.parts.isEmpty() ? null : found;
  }

  private Halves split(
      Predictor f,
      double weight,
      List<Projection> projections,
      int[] columnOf,
      List<RowVector> background) {
    Predictor zero = new LinearPredictor(0, new double[f.inputSize()]);
    int before = parts.size();
    Halves found = null;
    if (f instanceof ForestPredictor forest
        && TreeShapley.suits(forest, columnOf, background.size())) {
      parts.add(new Part(projections, new TreeShapley(forest, weight, columnOf, background)));
      found = new Halves(f, zero);
    } else if (f instanceof SumPredictor sum) {
      List<Halves> each = new ArrayList<>();
      for (int i = 0; i < sum.weights().length; i++) {
        each.add(
            split(
                sum.parts().get(i), weight * sum.weights()[i], projections, columnOf, background));
      }
      found =
          new Halves(
              sumOf(each.stream().map(Halves::trees).toList(), sum.weights(), zero),
              sumOf(each.stream().map(Halves::rest).toList(), sum.weights(), zero));
    } else if (f instanceof ProjectedPredictor projected) {
      Projection step = projected.projection();
      List<Projection> steps = new ArrayList<>(projections);
      steps.add(step);
      Halves inner =
          split(
              projected.inner(),
              weight,
              steps,
              columnsAfter(step, columnOf),
              background.stream().map(step::apply).toList());
      found = new Halves(step.before(inner.trees), step.before(inner.rest));
    }
    return found == null || parts.size() == before ? new Halves(zero, f) : found;
  }

  /** Returns the weighted sum without the parts that are zero, which would only take time. */
  private static Predictor sumOf(List<Predictor> parts, double[] weights, Predictor zero) {
    int[] used = IntStream.range(0, weights.length).filter(i -> !isZero(parts.get(i))).toArray();
    return used.length == 0
        ? zero
        : new SumPredictor(
            Arrays.stream(used).mapToObj(parts::get).toList(),
            Arrays.stream(used).mapToDouble(i -> weights[i]).toArray());
  }

  private static boolean isZero(Predictor f) {
    return f instanceof LinearPredictor linear
        && linear.intercept() == 0
        && Blas.maxAbs(linear.coefficients()) == 0;
  }

  /** The column of each projected feature, or -1 for one that mixes several columns. */
  private static int[] columnsAfter(Projection projection, int[] columnOf) {
    return projection.pieces().stream()
        .flatMapToInt(
            piece -> {
              IntStream columns = Arrays.stream(piece.slots()).map(slot -> columnOf[slot]);
              if (!piece.sums()) {
                return columns;
              }
              int[] distinct = columns.distinct().toArray();
              return IntStream.range(0, piece.size())
                  .map(k -> distinct.length == 1 ? distinct[0] : -1);
            })
        .toArray();
  }

  /** Adds the forests' share of each column's contribution. */
  void addTo(double[] contributions, RowVector x) {
    for (Part part : parts) {
      RowVector row = x;
      for (Projection step : part.projections) {
        row = step.apply(row);
      }
      part.values.addTo(contributions, row.toArray());
    }
  }

  /** The model's prediction minus that of the forests. It includes the effect of any clipping. */
  double[] remainder(InputBlock rows) {
    double[] rest = halves.rest.predictBlock(rows)[0];
    if (clipping != null) {
      double[] trees = halves.trees.predictBlock(rows)[0];
      Arrays.setAll(rest, i -> clipping.clip(trees[i] + rest[i]) - trees[i]);
    }
    return rest;
  }
}
