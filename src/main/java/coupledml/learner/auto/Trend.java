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
 * Trees and kernels go flat past the last date. A fit on the earlier rows, scored on the latest
 * fifth of the labels, tells whether to carry its trend on, and what error to expect later.
 */
record Trend(int feature, Backtest backtest) {
  private static final int FEWEST_LATEST = 8;

  // The slope is fitted to the mean prediction of so many rows, moved to so many dates.
  private static final int SLOPE_ROWS = 100;
  private static final int SLOPE_DATES = 9;

  /**
   * Empty without a date in X, or with too few labels on either side of the cut.
   *
   * @param mayCarry false for a model that must keep its form
   */
  static Optional<Trend> of(
      Layout layout,
      SampleRows rows,
      Loss loss,
      boolean mayCarry,
      Function<SampleRows, Predictor> fit) {
    List<Example> labeled = rows.labeled().rows();
    // Of several dates, such as a birth and a visit, the latest is the row's own.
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
        model ->
            Arrays.stream(latest)
                .mapToObj(labeled::get)
                .mapToDouble(row -> loss.error(Loss.scores(model, row.x()), row.label()))
                .toArray();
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
      // Carrying the trend holds this date at its last value, which spoils its differences from
      // other dates. So with several dates the trend must also beat the model as it is.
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

  /** A model of these labeled rows, with its trend carried on if the latest labels support that. */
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
