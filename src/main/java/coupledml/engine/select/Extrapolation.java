package coupledml.engine.select;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The error that held-out labels cannot expose. Where the labeled rows barely vary and the others
 * do, a candidate's fits without each fold agree on the former and scatter on the latter. The
 * jackknife turns that scatter into the variance of its predictions, and needs no label.
 *
 * @param variances each candidate's, over the unlabeled rows
 * @param unseen the part of that which the labeled rows do not come near
 * @param distances the mean squared difference of each two candidates over the unlabeled rows
 */
public record Extrapolation(double[] variances, double[] unseen, double[][] distances) {
  private static final double CHANCE_RATIO = 4;
  private static final double NEGLIGIBLE_SHARE = 0.02;
  // Five deviations, since ten folds give only a rough variance.
  private static final double REAL_EFFECT = 25;

  /**
   * Fits as vectors, by candidate and fold, in which a·weigh(a) is a mean square over some rows.
   */
  public record Fits(List<List<double[]>> vectors, UnaryOperator<double[]> weigh) {
    private double[] mean(int candidate) {
      List<double[]> folds = vectors.get(candidate);
      double[] mean = new double[folds.get(0).length];
      folds.forEach(fit -> Blas.addScaled(mean, 1.0 / folds.size(), fit, 0, mean.length));
      return mean;
    }

    private double variance(int candidate) {
      double[] mean = mean(candidate);
      List<double[]> folds = vectors.get(candidate);
      return folds.stream()
              .map(fit -> Matrices.difference(fit, mean))
              .mapToDouble(difference -> Blas.dot(difference, weigh.apply(difference)))
              .sum()
          * (folds.size() - 1)
          / folds.size();
    }
  }

  public static Extrapolation of(Fits labeled, Fits unlabeled) {
    int count = labeled.vectors.size();
    double[] variances =
        IntStream.range(0, count).parallel().mapToDouble(unlabeled::variance).toArray();
    double[] origin = unlabeled.mean(0);
    double[][] means =
        IntStream.range(0, count)
            .mapToObj(c -> Matrices.difference(unlabeled.mean(c), origin))
            .toArray(double[][]::new);
    double[][] products =
        Arrays.stream(means)
            .map(mean -> Matrices.times(means, unlabeled.weigh.apply(mean), count))
            .toArray(double[][]::new);
    return new Extrapolation(
        variances,
        IntStream.range(0, count)
            .parallel()
            .mapToDouble(c -> variances[c] - CHANCE_RATIO * labeled.variance(c))
            .toArray(),
        IntStream.range(0, count)
            .mapToObj(
                a ->
                    IntStream.range(0, count)
                        .mapToDouble(b -> products[a][a] + products[b][b] - 2 * products[a][b])
                        .toArray())
            .toArray(double[][]::new));
  }

  /**
   * The candidates that may compete: those whose unseen variance is negligible beside this error,
   * and those that differ from the best such one by more than their variance explains.
   */
  int[] sound(int[] candidates, double error, IntToDoubleFunction loss) {
    double limit =
        Math.max(
            NEGLIGIBLE_SHARE * error,
            Arrays.stream(candidates).mapToDouble(c -> unseen[c]).min().orElseThrow());
    if (Arrays.stream(candidates).allMatch(c -> unseen[c] <= limit)) {
      return candidates;
    }
    int safe =
        Arrays.stream(candidates)
            .filter(c -> !(unseen[c] > limit))
            .boxed()
            .min(Comparator.comparingDouble(loss::applyAsDouble))
            .orElseThrow();
    return Arrays.stream(candidates)
        .filter(c -> !(unseen[c] > limit) || distances[c][safe] > REAL_EFFECT * variances[c])
        .toArray();
  }
}
