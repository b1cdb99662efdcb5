package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.select.Backtest;
import coupledml.engine.select.Loss;
import coupledml.engine.stack.DateDifference;
import coupledml.math.Matrices;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Dates;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.TrendPredictor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A backtest on the latest labels, and the trend that it may justify.
 *
 * <p>Trees and kernels predict a constant level past the last date of training. A fit on the
 * earlier rows, scored on the latest fifth of the labels, shows whether continuing the model's
 * trend would be better, and what error to expect on later rows.
 */
record Trend(int feature, Backtest backtest) {
  private static final int FEWEST_LATEST = 8;

  // The slope is fitted to the predictions for SLOPE_ROWS rows, each with its date set to each of
  // SLOPE_DATES dates.
  private static final int SLOPE_ROWS = 100;
  private static final int SLOPE_DATES = 9;

  /**
   * Runs the backtest. The result is empty if X has no date, or if there are too few earlier or
   * later labels.
   *
   * @param mayCarry false for a model that cannot take a trend, such as an additive one
   */
  static Optional<Trend> of(
      Layout layout,
      SampleRows rows,
      Loss loss,
      boolean mayCarry,
      Function<SampleRows, Predictor> fit) {
    List<Example> labeled = rows.labeled().rows();
    // Of several dates, such as a birth and a visit, the latest one tells when the row was
    // recorded.
    Block time =
        DateDifference.datesIn(layout.featureBlocks()).stream()
            .max(Comparator.comparingDouble(block -> quantile(labeled, block.from(), 0.5)))
            .orElse(null);
    if (time == null) {
      return Optional.empty();
    }
    int feature = time.from();
    double cut = quantile(labeled, feature, 0.8);
    SampleRows earlier = rows.where(row -> row.x().get(feature) < cut);
    int[] latest =
        IntStream.range(0, labeled.size())
            .filter(i -> labeled.get(i).x().get(feature) >= cut)
            .toArray();
    if (latest.length < FEWEST_LATEST || earlier.labeled().size() < latest.length) {
      return Optional.empty();
    }
    Predictor f = fit.apply(earlier);
    Function<Predictor, double[]> errors =
        model -> {
          List<double[]> scores =
              Loss.scores(model, Arrays.stream(latest).mapToObj(i -> labeled.get(i).x()).toList());
          return IntStream.range(0, latest.length)
              .mapToDouble(k -> loss.error(scores.get(k), labeled.get(latest[k]).label()))
              .toArray();
        };
    Function<double[], ClusteredMean> mean =
        values ->
            ClusteredMean.of(
                values,
                Arrays.stream(latest).mapToDouble(i -> labeled.get(i).weight()).toArray(),
                k -> rows.labeled().cluster(latest[k]));
    double[] found = errors.apply(f);
    boolean carried = false;
    if (mayCarry) {
      TrendPredictor rising = carried(f, feature, earlier.labeled().rows());
      double[] carrying = errors.apply(rising);
      ClusteredMean saving =
          mean.apply(
              Matrices.difference(
                  errors.apply(new TrendPredictor(f, feature, rising.last(), 0)), carrying));
      // Continuing the trend clamps this date to its last training value, which spoils the days
      // between it and other dates. So with several dates, the trend must also beat the unchanged
      // model.
      boolean severalDates = DateDifference.datesIn(layout.featureBlocks()).size() > 1;
      carried =
          saving.mean() > Math.sqrt(saving.variance())
              && !(severalDates && mean.apply(carrying).mean() >= mean.apply(found).mean());
      found = carried ? carrying : found;
    }
    ClusteredMean error = mean.apply(found);
    return Optional.of(
        new Trend(
            feature,
            new Backtest(
                time.column(),
                Dates.format(cut),
                latest.length,
                error.mean(),
                Math.sqrt(error.variance()),
                carried)));
  }

  /**
   * Returns f with its trend continued past the last labeled date, if the backtest supports that,
   * and otherwise f itself.
   */
  Predictor applied(Predictor f, List<Example> labeled) {
    return backtest.carried() ? carried(f, feature, labeled) : f;
  }

  private static TrendPredictor carried(Predictor f, int feature, List<Example> labeled) {
    SimpleRegression line = new SimpleRegression();
    for (int k = 0; k < SLOPE_DATES; k++) {
      double day = quantile(labeled, feature, (k + 1.0) / (SLOPE_DATES + 1));
      labeled.stream()
          .limit(SLOPE_ROWS)
          .forEach(row -> line.addData(day, f.predict(row.x().with(feature, day))[0]));
    }
    return new TrendPredictor(
        f,
        feature,
        quantile(labeled, feature, 1),
        Double.isNaN(line.getSlope()) ? 0 : line.getSlope());
  }

  private static double quantile(List<Example> rows, int feature, double share) {
    double[] days = rows.stream().mapToDouble(row -> row.x().get(feature)).sorted().toArray();
    return days[Math.min(days.length - 1, (int) (share * days.length))];
  }
}
