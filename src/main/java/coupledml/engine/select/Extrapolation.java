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
 * Detects candidates whose predictions on the unlabeled rows are unstable in a way that held-out
 * labels cannot show.
 *
 * <p>If a column barely varies among the labeled rows but varies widely among the others, a
 * candidate's fits on different folds agree on the labeled rows and disagree on the unlabeled ones.
 * The jackknife turns that disagreement into a variance of the predictions, and needs no labels.
 *
 * @param variances the variance of each candidate's predictions on the unlabeled rows
 * @param unseen each of those variances minus {@link #CHANCE_RATIO} times its counterpart on the
 *     labeled rows
 * @param distances for each two candidates, the mean squared difference of their predictions on the
 *     unlabeled rows
 */
public record Extrapolation(double[] variances, double[] unseen, double[][] distances) {
  private static final double CHANCE_RATIO = 4;
  private static final double NEGLIGIBLE_SHARE = 0.02;
  // A ratio of variances, so five standard deviations. It is that high because ten folds give only
  // a rough variance.
  private static final double REAL_EFFECT = 25;

  /**
   * The folds' fits of each candidate, as vectors of either coefficients or predictions.
   *
   * @param vectors by candidate and then fold
   * @param weigh a linear map such that a·weigh(a) is the mean squared prediction of the fit a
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
   * Returns the candidates that may compete. A candidate is safe if its unseen variance is
   * negligible beside {@code error}, or is the smallest of all. Any other is kept only if it
   * differs from the best safe one by more than its own variance explains.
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
