package coupledml.engine.verdict;

import coupledml.math.RocArea;
import coupledml.model.Summary;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** How good the model is on held-out rows, with 95% intervals that count whole groups. */
final class Quality {
  /**
   * The folds share training rows, and their models are not the one that ships. Both add to the
   * variance, by about this factor in simulation.
   */
  private static final double INFLATION = 2;

  private static final double SMALLEST_PROBABILITY = 1e-15;

  private Quality() {}

  /**
   * By the names in {@link Summary#quality}. A figure that the labels leave undefined is absent.
   */
  static Map<String, Summary.Estimate> of(HeldOutRows rows) {
    Map<String, Summary.Estimate> figures = new LinkedHashMap<>();
    if (rows.predictsNumber()) {
      addRegressionFigures(rows, figures);
    }
    if (rows.classes() > 0) {
      addClassFigures(rows, figures);
    }
    return figures;
  }

  private static void addRegressionFigures(
      HeldOutRows rows, Map<String, Summary.Estimate> figures) {
    IntToDoubleFunction miss = i -> Math.abs(rows.label(i) - rows.number(i));
    IntToDoubleFunction squared = i -> Math.pow(miss.applyAsDouble(i), 2);
    Summary.Estimate mse = positive(rows.mean(squared));
    figures.put(
        "rmse",
        new Summary.Estimate(
            Math.sqrt(mse.estimate()), Math.sqrt(mse.low()), Math.sqrt(mse.high())));
    figures.put("mae", positive(rows.mean(miss)));
    double mean = rows.mean(rows::label).mean();
    explained(rows, squared, i -> Math.pow(rows.label(i) - mean, 2))
        .ifPresent(share -> figures.put("r2", share));
  }

  private static void addClassFigures(HeldOutRows rows, Map<String, Summary.Estimate> figures) {
    figures.put("accuracy", share(rows, i -> rows.decision(i) == rows.label(i), INFLATION));
    IntToDoubleFunction likelihood = i -> rows.predictions()[i][(int) rows.label(i)];
    figures.put(
        "logLoss",
        positive(
            rows.mean(
                i -> -Math.log(Math.max(SMALLEST_PROBABILITY, likelihood.applyAsDouble(i))))));
    if (rows.rankedClasses().length > 0) {
      figures.put("auc", auc(rows));
    }
    if (rows.classes() == 2) {
      IntPredicate flagged = i -> rows.decision(i) == 1;
      IntPredicate positive = i -> rows.label(i) == 1;
      if (rows.share(flagged) > 0) {
        figures.put("precision", share(rows.only(flagged), positive, INFLATION));
      }
      if (rows.share(positive) > 0) {
        figures.put("recall", share(rows.only(positive), flagged, INFLATION));
      }
    }
  }

  /** The share of the rows that pass a test, with its variance multiplied by {@code inflation}. */
  static Summary.Estimate share(HeldOutRows rows, IntPredicate test, double inflation) {
    ClusteredMean hits = rows.mean(i -> test.test(i) ? 1 : 0);
    int passing = rows.only(test).size();
    // Where all rows agree, rounding can leave the mean just off 0 or 1, with a trace of variance.
    boolean agree = passing == 0 || passing == rows.size();
    double trials =
        agree || hits.variance() == 0
            ? hits.effectiveUnits()
            : trials(hits.mean(), hits, rows.size());
    return wilson(agree ? Math.rint(hits.mean()) : hits.mean(), trials, hits.quantile(), inflation);
  }

  /** Errors have a long right tail, so the interval is Student's on the log scale. */
  private static Summary.Estimate positive(ClusteredMean error) {
    double factor = error.mean() > 0 ? factor(error, error.mean()) : 1;
    return new Summary.Estimate(error.mean(), error.mean() / factor, error.mean() * factor);
  }

  private static double factor(ClusteredMean influence, double scale) {
    return Math.exp(influence.quantile() * Math.sqrt(INFLATION * influence.variance()) / scale);
  }

  /** One less the ratio of two mean errors; empty if the second is 0. */
  static Optional<Summary.Estimate> explained(
      HeldOutRows rows, IntToDoubleFunction left, IntToDoubleFunction whole) {
    double part = rows.mean(left).mean();
    double total = rows.mean(whole).mean();
    if (!(total > 0)) {
      return Optional.empty();
    }
    double factor =
        part > 0
            ? factor(
                rows.mean(i -> left.applyAsDouble(i) / part - whole.applyAsDouble(i) / total), 1)
            : 1;
    return Optional.of(
        new Summary.Estimate(
            1 - part / total, 1 - part / total * factor, 1 - part / total / factor));
  }

  /** How many independent trials would give a share the same variance, up to a limit. */
  private static double trials(double p, ClusteredMean influence, double most) {
    return Math.min(most, influence.variance() > 0 ? p * (1 - p) / influence.variance() : most);
  }

  private static Summary.Estimate wilson(
      double p, double trials, double quantile, double inflation) {
    double spread = inflation * quantile * quantile / Math.max(1, trials);
    double centre = (p + spread / 2) / (1 + spread);
    double margin =
        Math.sqrt(spread * Math.max(0, p * (1 - p)) + spread * spread / 4) / (1 + spread);
    return new Summary.Estimate(
        p, Math.max(0, Math.min(p, centre - margin)), Math.min(1, Math.max(p, centre + margin)));
  }

  /** The mean of each class against the rest, with DeLong's variance. */
  private static Summary.Estimate auc(HeldOutRows rows) {
    int[] classes = rows.rankedClasses();
    int size = rows.weights().length;
    double[] influence = new double[size];
    double mean = 0;
    double byChance = 0;
    for (int k : classes) {
      IntPredicate own = i -> rows.label(i) == k;
      double[] placements =
          RocArea.placements(rows.each(i -> rows.predictions()[i][k]), own, rows.weights());
      double share = rows.share(own);
      double area = rows.mean(i -> own.test(i) ? placements[i] : 0).mean() / share;
      Arrays.setAll(
          influence,
          i ->
              influence[i]
                  + (placements[i] - area) / (own.test(i) ? share : 1 - share) / classes.length);
      mean += area / classes.length;
      byChance +=
          (1.0 / rows.count(k) + 1.0 / (size - rows.count(k)))
              / 3
              / classes.length
              / classes.length;
    }
    // The few rows of a rare class may agree by chance, so they tell no more than random ranks
    // would.
    double area = Math.min(1, mean);
    ClusteredMean spread = rows.mean(i -> influence[i]);
    return wilson(area, trials(area, spread, 1 / byChance), spread.quantile(), INFLATION);
  }
}
