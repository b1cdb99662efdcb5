package coupledml.bench;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.report.PopulationEstimate;
import coupledml.model.report.SegmentReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Mean;

/**
 * How often the intervals of the mean label hold the table's true mean, overall and in segments of
 * 20 labels. The linear learner is trained on each simulated table.
 */
final class PopulationBench {
  private static final String NAME = "The mean label";
  private static final int TABLES = 200;
  private static final int LABELS = 100;
  private static final int ROWS = 1100;
  private static final int SEGMENTS = 5;
  private static final int X_SIZE = 3;

  /** How the label follows from s = X₀ + W₀ + ε/2, and how rows come to be labeled. */
  private enum Kind {
    NORMAL,
    SKEWED,
    BALANCED_CLASS,
    RARE_CLASS,
    GROUPS,
    WEIGHTS,
    SELECTED
  }

  private PopulationBench() {}

  static void run(List<String> args) {
    if (!args.isEmpty() && args.stream().noneMatch(NAME::contains)) {
      return;
    }
    System.out.printf(
        "%-24s %9s %24s %20s%n", NAME, "coverage", "width over labels alone", "segments' coverage");
    for (Kind kind : Kind.values()) {
      Mean covered = new Mean();
      Mean width = new Mean();
      Mean segmentsCovered = new Mean();
      for (int seed = 0; seed < TABLES; seed++) {
        List<Example> rows =
            table(kind, new SplittableRandom(Hashes.of(kind.name().hashCode(), seed)));
        Summary summary = trained(kind, rows);
        PopulationEstimate mean = PopulationEstimate.SECTION.in(summary).orElseThrow().get(0);
        covered.increment(holds(mean, rows));
        width.increment(
            (mean.high() - mean.low()) / (mean.labelsAlone().high() - mean.labelsAlone().low()));
        for (SegmentReport segment : SegmentReport.SECTION.in(summary).orElseThrow()) {
          List<Example> own =
              rows.stream().filter(row -> segment.value().equals("s" + row.segment())).toList();
          segment.population().forEach(estimate -> segmentsCovered.increment(holds(estimate, own)));
        }
      }
      System.out.printf(
          "%-24s %9.3f %24.2f %20.3f%n",
          kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          covered.getResult(),
          width.getResult(),
          segmentsCovered.getResult());
    }
  }

  private static double holds(PopulationEstimate estimate, List<Example> rows) {
    double truth = Example.labels(rows).mean(0);
    return estimate.low() <= truth && truth <= estimate.high() ? 1 : 0;
  }

  /** Every row has its label. The first rows are those whose labels training will see. */
  private static List<Example> table(Kind kind, SplittableRandom random) {
    List<Example> rows = new ArrayList<>();
    double noise = 0;
    for (int i = 0; i < ROWS; i++) {
      double[] x = DoubleStream.generate(random::nextGaussian).limit(X_SIZE).toArray();
      double[] w = {
        random.nextGaussian() + (kind == Kind.SELECTED && i < LABELS ? 0.8 : 0),
        random.nextGaussian()
      };
      // The two rows of a group share their noise.
      noise = kind == Kind.GROUPS && i % 2 == 1 ? noise : random.nextGaussian();
      double sum = x[0] + w[0] + noise / 2;
      double label =
          switch (kind) {
            case SKEWED -> Math.exp(sum / 2);
            case BALANCED_CLASS -> sum > 0 ? 1 : 0;
            case RARE_CLASS -> sum > 2.1 ? 1 : 0;
            default -> sum;
          };
      double weight = kind == Kind.WEIGHTS ? Math.exp(x[0] / 2) : 1;
      rows.add(
          new Example(
              RowVector.dense(x),
              RowVector.dense(w),
              label,
              weight,
              kind == Kind.GROUPS ? 1 + i / 2 : 0,
              i / 2 % SEGMENTS));
    }
    return rows;
  }

  private static Summary trained(Kind kind, List<Example> all) {
    List<Example> rows = new ArrayList<>(all.subList(0, LABELS));
    all.stream()
        .skip(LABELS)
        .forEach(
            row ->
                rows.add(
                    new Example(row.x(), row.w(), Double.NaN, row.weight(), 0, row.segment())));
    Layout plain = Layout.numbered(X_SIZE, 2);
    Layout layout =
        new Layout(
            plain.label(),
            plain.featureNames(),
            plain.featureBlocks(),
            plain.privilegedNames(),
            plain.privilegedBlocks(),
            plain.privilegedColumns(),
            List.of(),
            kind == Kind.GROUPS,
            new Layout.Segmentation(
                "part", IntStream.range(0, SEGMENTS).mapToObj(k -> "s" + k).toList()));
    DataProfile<MomentAggregator> profile =
        DataProfile.of(
            rows, layout, LinearLearner.plan(layout, new Folding(5, kind == Kind.GROUPS, 0)));
    // The estimate does not depend on the model, so one candidate is enough.
    Options options =
        new Options(Method.COUPLED, true, List.of(1.0), 1.0, 1.0, true, Options.Distillation.TUNED);
    return Training.run(new LinearLearner(profile, options, null), profile, options).summary();
  }
}
