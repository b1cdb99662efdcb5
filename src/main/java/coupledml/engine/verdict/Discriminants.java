package coupledml.engine.verdict;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Standardizer;
import coupledml.engine.tree.Bins;
import coupledml.engine.tree.Booster;
import coupledml.math.Hashes;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.Scaling;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two quick classifiers that try to tell unlabeled rows from labeled ones: a linear discriminant,
 * and boosted trees. Each is trained on one half of the rows and scores the other half.
 */
final class Discriminants {
  private static final int TRAINING_ROWS = 400;
  private static final int MOST_COLUMNS = 256;
  private static final int BINS = 16;
  private static final double FARTHEST = 3;
  private static final double RIDGE = 0.03;
  private static final Booster.Settings TREES =
      Booster.Settings.DEFAULTS
          .withRounds(20)
          .withRate(0.2)
          .withLeaves(6)
          .withLeafRows(8)
          .withRidge(5);

  private Discriminants() {}

  /**
   * How well a classifier separated the two kinds of row.
   *
   * @param labeled for each labeled row, the share of the unlabeled rows that look more like
   *     labeled rows than it does. These shares are uniformly distributed if the two kinds do not
   *     differ.
   * @param unlabeled the number of unlabeled rows that were scored
   */
  record Ranking(double[] labeled, int unlabeled) {}

  /**
   * Returns the ranking of the better classifier.
   *
   * @param places the positions in the sample of the labeled rows to use, all of which have W
   */
  static Ranking best(
      DataProfile<?> profile, LabeledSample sample, int[] places, List<Example> unlabeled) {
    UnaryOperator<RowVector> sketch = sketch(profile);
    Function<Example, double[]> encode =
        row -> sketch.apply(row.x().followedBy(requireNonNull(row.w()))).values();
    List<double[]> labeled =
        Arrays.stream(places).mapToObj(sample.rows()::get).map(encode).toList();
    List<double[]> others =
        unlabeled.stream().limit(CovariateShift.COMPARED_ROWS).map(encode).toList();
    IntUnaryOperator halfOf = k -> (int) (Hashes.of(0, sample.cluster(places[k])) & 1);
    double[][] ranks = new double[2][labeled.size()];
    IntStream.range(0, 4)
        .parallel()
        .forEach(
            task -> {
              int half = task % 2;
              List<double[]> zeros =
                  IntStream.range(0, labeled.size())
                      .filter(k -> halfOf.applyAsInt(k) != half)
                      .limit(TRAINING_ROWS)
                      .mapToObj(labeled::get)
                      .toList();
              List<double[]> ones =
                  IntStream.range(0, others.size())
                      .filter(k -> k % 2 != half)
                      .limit(TRAINING_ROWS)
                      .mapToObj(others::get)
                      .toList();
              Predictor classifier =
                  zeros.isEmpty()
                      ? new LinearPredictor(0, new double[ones.get(0).length])
                      : fit(zeros, ones, /* linear= */ task < 2);
              ToDoubleFunction<double[]> score = row -> classifier.predict(RowVector.dense(row))[0];
              double[] scale =
                  IntStream.range(0, others.size())
                      .filter(k -> k % 2 == half)
                      .mapToObj(others::get)
                      .mapToDouble(score)
                      .toArray();
              IntStream.range(0, labeled.size())
                  .filter(k -> halfOf.applyAsInt(k) == half)
                  .forEach(
                      k -> ranks[task / 2][k] = rank(score.applyAsDouble(labeled.get(k)), scale));
            });
    return new Ranking(
        Arrays.stream(ranks[0]).sum() <= Arrays.stream(ranks[1]).sum() ? ranks[0] : ranks[1],
        others.size());
  }

  private static double rank(double score, double[] among) {
    double below = 0;
    for (double other : among) {
      // Scores that differ by rounding alone are tied.
      below += other < score - 1e-9 ? 1 : other < score + 1e-9 ? 0.5 : 0;
    }
    return below / among.length;
  }

  /**
   * Returns a function that standardizes a row of (X, W) and clips its extreme values. If a row has
   * more than {@link #MOST_COLUMNS} features, feature j is added into position j modulo that limit
   * before the clipping.
   */
  private static UnaryOperator<RowVector> sketch(DataProfile<?> profile) {
    Scaling scaling = Standardizer.scaling(profile, true);
    int size = Math.min(MOST_COLUMNS, scaling.scale().length);
    double[] offsets = new double[size];
    for (int j = 0; j < scaling.scale().length; j++) {
      offsets[j % size] -= scaling.center()[j] / scaling.scale()[j];
    }
    return row -> {
      double[] sums = offsets.clone();
      for (int k = 0; k < row.stored(); k++) {
        sums[row.indexAt(k) % size] += row.values()[k] / scaling.scale()[row.indexAt(k)];
      }
      for (int j = 0; j < size; j++) {
        sums[j] = (float) Math.max(-FARTHEST, Math.min(FARTHEST, sums[j]));
      }
      return RowVector.dense(sums);
    };
  }

  /**
   * Fits a regression whose target is 0 for the rows in {@code zeros} and 1 for those in {@code
   * ones}. A linear regression on such targets ranks rows as Fisher's discriminant does.
   */
  private static Predictor fit(List<double[]> zeros, List<double[]> ones, boolean linear) {
    double[][] rows = Stream.concat(zeros.stream(), ones.stream()).toArray(double[][]::new);
    int size = rows[0].length;
    double[] targets =
        IntStream.range(0, rows.length).mapToDouble(i -> i < zeros.size() ? 0 : 1).toArray();
    double[] weights = DoubleStream.generate(() -> 1).limit(rows.length).toArray();
    if (linear) {
      Moments moments = Moments.of(size, i -> rows[i], new double[][] {targets}, weights);
      return new LinearPredictor(0, moments.ridge(RIDGE * rows.length + size));
    }
    Bins bins = Bins.even(size, -FARTHEST, FARTHEST, BINS);
    return new Booster(bins, new Booster.Rows(bins.binned(rows), targets, weights), false, TREES)
        .fit();
  }
}
