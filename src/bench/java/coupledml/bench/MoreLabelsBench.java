package coupledml.bench;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Whether an unclear verdict could say how many more labels would settle it. The forecast assumes
 * that the gain stays as it is, while its interval shrinks with the root of the number of labels.
 * It counts as right within a factor of two if the verdict is still unclear after half as many
 * labels were added, and is settled after twice as many.
 */
final class MoreLabelsBench {
  static final String NAME = "More labels";

  private static final int TABLES = 600;
  private static final int UNLABELED = 3000;
  private static final int X_SIZE = 10;
  private static final int W_SIZE = 3;
  private static final int[] LABELS = {30, 60, 120};

  /** The share that W explains of the variance that X leaves. */
  private static final double[] EXPLAINED = {0, 0.25, 0.5, 0.75, 0.9};

  /** Forecasts are grouped by the most labels that they add, as a multiple of those in hand. */
  private static final double[] BANDS = {0.5, 2, 10};

  /** The gain under which the verdict is "did not help", as a share of labeled-only's error. */
  private static final double WORTHWHILE = 0.01;

  private MoreLabelsBench() {}

  private enum Forecast {
    TOO_MANY,
    RIGHT,
    TOO_FEW
  }

  static void run() {
    List<List<Forecast>> byBand =
        Stream.<List<Forecast>>generate(ArrayList::new).limit(BANDS.length).toList();
    for (int table = 0; table < TABLES; table++) {
      int labels = LABELS[table % LABELS.length];
      Summary summary = train(table, labels);
      double multiple = forecast(summary);
      int band = (int) Arrays.stream(BANDS).filter(most -> multiple > most).count();
      if (isUnclear(summary) && multiple > 0 && band < BANDS.length) {
        int more = Math.max(5, (int) Math.ceil(multiple * labels));
        Forecast outcome =
            !isUnclear(train(table, labels + more / 2))
                ? Forecast.TOO_MANY
                : isUnclear(train(table, labels + 2 * more)) ? Forecast.TOO_FEW : Forecast.RIGHT;
        byBand.get(band).add(outcome);
      }
    }
    System.out.printf(
        "%n%-42s %6s %12s %12s %12s%n",
        NAME + ", as forecast", "tables", "too many", "within 2x", "too few");
    for (int band = 0; band < BANDS.length; band++) {
      int tables = byBand.get(band).size();
      System.out.printf("%-42s %6d", "Up to " + BANDS[band] + " times as many again", tables);
      for (Forecast outcome : Forecast.values()) {
        int count = Collections.frequency(byBand.get(band), outcome);
        System.out.printf(" %11.1f%%", 100.0 * count / Math.max(1, tables));
      }
      System.out.println();
    }
  }

  private static boolean isUnclear(Summary summary) {
    return "unclear".equals(summary.verdict());
  }

  /**
   * The further labels, as a multiple of those in hand, with which the interval would exclude
   * either zero or a gain that is worth having.
   */
  private static double forecast(Summary summary) {
    Summary.Gain gain = requireNonNull(summary.gain());
    double worthwhile = WORTHWHILE * requireNonNull(summary.heldOut()).labeledOnly();
    double wanted = Math.max(gain.estimate(), worthwhile - gain.estimate());
    return Math.pow((gain.estimate() - gain.low()) / wanted, 2) - 1;
  }

  /** A table keeps its unlabeled rows and its first labels when it is given more. */
  private static Summary train(int table, int labels) {
    SplittableRandom random = new SplittableRandom(Hashes.of(NAME.hashCode(), table));
    double explained = EXPLAINED[table % EXPLAINED.length];
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < UNLABELED + labels; i++) {
      double[] x = DoubleStream.generate(random::nextGaussian).limit(X_SIZE).toArray();
      double[] w = DoubleStream.generate(random::nextGaussian).limit(W_SIZE).toArray();
      double y =
          Arrays.stream(x).sum() / Math.sqrt(X_SIZE)
              + Math.sqrt(explained) * w[0]
              + Math.sqrt(1 - explained) * random.nextGaussian();
      rows.add(
          new Example(
              RowVector.dense(x), RowVector.dense(w), i < UNLABELED ? Double.NaN : y, 1, 0));
    }
    Layout layout = Layout.numbered(X_SIZE, W_SIZE);
    DataProfile<MomentAggregator> profile =
        DataProfile.of(rows, layout, LinearLearner.plan(layout, new Folding(10, false, 0)));
    return Training.run(new LinearLearner(profile, Options.DEFAULT, null), profile, Options.DEFAULT)
        .summary();
  }
}
