package coupledml.learner.auto;

import coupledml.math.Blas;
import coupledml.math.ForwardSelection;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.OneVsRestClassifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.ProjectedPredictor;
import coupledml.model.predictor.RankNormalisedPredictor;
import coupledml.model.predictor.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Smaller and smaller versions of a predictor.
 *
 * <p>A forest is a weighted sum of trees, and a kernel model is a weighted sum of functions around
 * its centres. Neighbouring terms are nearly alike, so a few of them with new weights can stand for
 * all. {@link ForwardSelection} chooses those terms, so as to reproduce the whole sum on some rows.
 */
interface PruningPath {
  /** If more than this share of the terms is needed, the saving is not worth any change. */
  double MOST_KEPT = 0.75;

  /**
   * Returns the version in which each sum has lost at most this share of its variance. A sum that
   * cannot be pruned within that share stays as it is.
   */
  Predictor losing(double share);

  /** Finds the sums inside a predictor, and fits their paths on these rows. */
  static PruningPath of(Predictor f, List<RowVector> rows) {
    if (f instanceof ForestPredictor forest) {
      return ofForest(forest, rows);
    } else if (f instanceof KernelPredictor kernel) {
      return ofKernel(kernel, rows);
    } else if (f instanceof RankNormalisedPredictor outer) {
      List<RowVector> normalised =
          rows.stream().map(outer.squashing()::apply).map(RowVector::dense).toList();
      return of(outer.inner(), normalised)
          .inside(inner -> new RankNormalisedPredictor(outer.squashing(), inner));
    } else if (f instanceof ProjectedPredictor outer) {
      return of(outer.inner(), rows.stream().map(outer.projection()::apply).toList())
          .inside(inner -> new ProjectedPredictor(outer.projection(), inner));
    } else if (f instanceof ExponentialPredictor outer) {
      return of(outer.inner(), rows)
          .inside(
              inner ->
                  new ExponentialPredictor(inner, outer.ceiling(), outer.scale(), outer.shift()));
    } else if (f instanceof OneVsRestClassifier outer) {
      List<PruningPath> paths = outer.parts().stream().map(part -> of(part, rows)).toList();
      return share ->
          new OneVsRestClassifier(
              paths.stream().map(path -> path.losing(share)).toList(),
              outer.classes(),
              outer.logOdds());
    }
    return share -> f;
  }

  private PruningPath inside(UnaryOperator<Predictor> wrapper) {
    return share -> wrapper.apply(losing(share));
  }

  private static PruningPath ofForest(ForestPredictor forest, List<RowVector> rows) {
    List<Tree> trees = forest.trees();
    double[][] terms = new double[rows.size()][trees.size()];
    for (int i = 0; i < terms.length; i++) {
      double[] row = rows.get(i).toArray();
      Arrays.setAll(terms[i], t -> trees.get(t).predict(row));
    }
    ForwardSelection selection = select(terms, new double[][] {forest.weights()});
    return share -> {
      int steps = selection.stepsFor(share);
      if (steps == 0) {
        return forest;
      }
      double[] weights = selection.coefficients(steps, 0);
      int[] chosen = selection.chosen(steps);
      Tree.Builder constant = new Tree.Builder();
      constant.leaf(0, selection.intercept(weights, 0));
      List<Tree> kept = new ArrayList<>(List.of(constant.build()));
      Arrays.stream(chosen).mapToObj(trees::get).forEach(kept::add);
      return new ForestPredictor(
          kept, ArrayUtils.addFirst(pick(weights, chosen), 1), forest.importances());
    };
  }

  /**
   * The inputs are offered as terms too, after the centres. They cost nothing, because the model
   * has a linear part anyway.
   */
  private static PruningPath ofKernel(KernelPredictor kernel, List<RowVector> rows) {
    int centres = kernel.basis().size();
    double[][] terms =
        rows.stream()
            .map(RowVector::toArray)
            .map(row -> ArrayUtils.addAll(kernel.basis().values(row), row))
            .toArray(double[][]::new);
    ForwardSelection selection = select(terms, kernel.weights());
    return share -> {
      int steps = selection.stepsFor(share);
      if (steps == 0) {
        return kernel;
      }
      // The first centre always stays, because an export needs at least one.
      int[] chosen =
          IntStream.concat(IntStream.of(0), Arrays.stream(selection.chosen(steps)))
              .filter(term -> term < centres)
              .distinct()
              .toArray();
      double[][] weights = new double[kernel.weights().length][];
      List<LinearPredictor> trends = new ArrayList<>();
      for (int k = 0; k < weights.length; k++) {
        double[] all = selection.coefficients(steps, k);
        LinearPredictor trend = kernel.trends().get(k);
        double[] slopes = Arrays.copyOfRange(all, centres, all.length);
        Blas.addScaled(slopes, 1, trend.coefficients(), 0, slopes.length);
        weights[k] = pick(all, chosen);
        trends.add(new LinearPredictor(trend.intercept() + selection.intercept(all, k), slopes));
      }
      return new KernelPredictor(kernel.basis().only(chosen), weights, trends);
    };
  }

  /**
   * Selects among the terms.
   *
   * @param terms for each row, the value of every term
   * @param weights for each output, the weights of the leading terms in the original sum
   */
  private static ForwardSelection select(double[][] terms, double[][] weights) {
    double[][] sums = new double[weights.length][terms.length];
    for (int k = 0; k < sums.length; k++) {
      double[] own = weights[k];
      Arrays.setAll(sums[k], i -> Blas.dotAt(own, terms[i], 0));
    }
    double[] equal = new double[terms.length];
    Arrays.fill(equal, 1);
    int columns = terms[0].length;
    return new ForwardSelection(
        Moments.of(columns, i -> terms[i], sums, equal),
        columns,
        (int) (MOST_KEPT * weights[0].length));
  }

  private static double[] pick(double[] values, int[] positions) {
    return Arrays.stream(positions).mapToDouble(at -> values[at]).toArray();
  }
}
