package coupledml.engine.verdict;

import coupledml.model.Plots;
import coupledml.model.Summary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The table of thresholds, the ROC curves and the confusion matrix of a classifier's held-out
 * predictions. All are empty for a numeric label.
 */
public final class ClassTables {
  private static final int ROC_POINTS = 50;
  private static final int MOST_CURVES = 8;

  private ClassTables() {}

  /**
   * Returns the precision and recall at each threshold, for two classes. The thresholds are 0.05
   * apart, but 0.01 apart below 0.05, where the probabilities of a rare class lie.
   */
  public static List<Summary.Threshold> thresholds(HeldOutRows rows) {
    if (!rows.task().isBinary() || rows.count(1) == 0) {
      return List.of();
    }
    double positive = rows.share(i -> rows.label(i) == 1);
    return IntStream.range(1, 100)
        .filter(percent -> percent < 5 || percent % 5 == 0)
        .mapToObj(
            percent -> {
              IntPredicate above = i -> rows.probability(i, 1) > percent / 100.0;
              double flagged = rows.share(above);
              double found = rows.share(above.and(i -> rows.label(i) == 1));
              return new Summary.Threshold(
                  percent / 100.0, flagged, flagged > 0 ? found / flagged : null, found / positive);
            })
        .toList();
  }

  /** Returns the ROC curves of the commonest classes, each against the rest. */
  public static List<Plots.Roc> roc(HeldOutRows rows) {
    return Arrays.stream(rows.rankedClasses())
        .boxed()
        .sorted(Comparator.comparingLong(k -> -rows.count(k)))
        .limit(MOST_CURVES)
        .sorted()
        .map(k -> roc(rows, k))
        .toList();
  }

  private static Plots.Roc roc(HeldOutRows rows, int label) {
    double[] scores = rows.each(i -> rows.probability(i, label));
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double[] cuts =
        DoubleStream.concat(
                IntStream.rangeClosed(0, ROC_POINTS)
                    .mapToDouble(k -> sorted[(sorted.length - 1) * (ROC_POINTS - k) / ROC_POINTS])
                    .distinct(),
                DoubleStream.of(-1))
            .toArray();
    Function<IntPredicate, List<Double>> rates =
        kind -> {
          double all = rows.share(kind);
          return Arrays.stream(cuts)
              .mapToObj(cut -> rows.share(kind.and(i -> scores[i] > cut)) / all)
              .toList();
        };
    return new Plots.Roc(
        label, rates.apply(i -> rows.label(i) != label), rates.apply(i -> rows.label(i) == label));
  }

  public static List<List<Double>> confusion(HeldOutRows rows) {
    double[][] shares = new double[rows.task().classes()][rows.task().classes()];
    double total = Arrays.stream(rows.weights()).sum();
    for (int i = 0; shares.length > 0 && i < rows.weights().length; i++) {
      shares[(int) rows.label(i)][rows.decision(i)] += rows.weights()[i] / total;
    }
    return Arrays.stream(shares).map(row -> Arrays.stream(row).boxed().toList()).toList();
  }
}
