package coupledml.bench;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.math.RowVector;
import coupledml.model.predictor.Deployment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * What {@code auto} makes of labels that W selected, when X says next to nothing. The label is
 * 0.08·X₀ + slope·W₀ + ε, and W₀ is 1.5 deviations higher on the labeled rows. Removing the bias of
 * their mean is then all that W can do.
 */
final class SelectedLabelsBench {
  private static final String NAME = "Selected labels, weak X";
  private static final int TABLES = 20;
  private static final int LABELS = 80;
  private static final int UNLABELED = 1000;
  private static final double SIGNAL = 0.08;
  private static final double SHIFT = 1.5;
  private static final Layout LAYOUT = Layout.numbered(6, 5);

  private SelectedLabelsBench() {}

  static void run(List<String> args) {
    if (!args.isEmpty() && args.stream().noneMatch(NAME::contains)) {
      return;
    }
    System.out.println(NAME + ": the error over that of the best function of X");
    System.out.printf("%10s %16s %8s%n", "slope of W", "the labels' mean", "auto");
    for (double slope : new double[] {0, 0.2, 0.3, 0.45}) {
      double ofMean = 0;
      double ofModel = 0;
      for (int seed = 0; seed < TABLES; seed++) {
        List<Example> rows = table(slope, new SplittableRandom(seed));
        ofMean += Math.pow(Example.labels(rows).mean(0), 2) + SIGNAL * SIGNAL;
        ofModel += excessError(trained(rows), new SplittableRandom(-1 - seed));
      }
      double least = 1 + slope * slope;
      System.out.printf(
          "%10.2f %16.3f %8.3f%n",
          slope, 1 + ofMean / TABLES / least, 1 + ofModel / TABLES / least);
    }
  }

  private static List<Example> table(double slope, SplittableRandom random) {
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < LABELS + UNLABELED; i++) {
      double[] x = normal(LAYOUT.xSize(), random);
      double[] w = normal(LAYOUT.wSize(), random);
      w[0] += i < LABELS ? SHIFT : 0;
      double label = SIGNAL * x[0] + slope * w[0] + random.nextGaussian();
      rows.add(Example.of(x, w, i < LABELS ? label : Double.NaN));
    }
    return rows;
  }

  private static double[] normal(int size, SplittableRandom random) {
    return DoubleStream.generate(random::nextGaussian).limit(size).toArray();
  }

  private static Deployment trained(List<Example> rows) {
    DataProfile<UnlabeledSample> profile =
        DataProfile.of(rows, LAYOUT, AutoLearner.plan(new Folding(0, false, 0)));
    return Training.run(VerdictBench.auto(profile), profile, Options.DEFAULT).deployment();
  }

  /** The mean squared distance from the true mean of the label, on new rows. */
  private static double excessError(Deployment model, SplittableRandom random) {
    return DoubleStream.generate(
            () -> {
              double[] x = normal(LAYOUT.xSize(), random);
              return Math.pow(model.predict(RowVector.dense(x))[0] - SIGNAL * x[0], 2);
            })
        .limit(UNLABELED)
        .average()
        .orElseThrow();
  }
}
