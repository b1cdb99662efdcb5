package coupledml.bench;

import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.math.Hashes;
import coupledml.math.Softmax;
import coupledml.model.Summary.Estimate;
import coupledml.model.task.Classification;
import coupledml.model.task.Metric;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * The part of {@code jobs/bench verdict} on {@code evaluate --against}: how often the interval of
 * the difference between two models' errors holds the truth. An argument keeps the rows whose names
 * hold it.
 *
 * <p>The label rests on a standard normal signal. Each model sees that signal with an error of its
 * own, and the truth is the difference over many more rows.
 */
final class AgainstBench {
  private static final int TABLES = 2000;
  private static final int TRUTH_ROWS = 2_000_000;
  private static final int GROUP_ROWS = 5;
  private static final double MODEL_ERROR = 0.4;
  private static final double OTHER_ERROR = 0.6;

  /** The signal whose prediction is about the mean label. */
  private static final double CONSTANT = 0.4;

  private AgainstBench() {}

  private enum Kind {
    NORMAL("a normal label"),
    /** The label and both predictions are exponentials of half their normal counterparts. */
    LOG_NORMAL("a log-normal label"),
    /** The weights are log-normal, and independent of the rest. */
    WEIGHTED("unequal weights"),
    /** Half of the variance of the noise and of each model's error is shared within a group. */
    GROUPS("groups of " + GROUP_ROWS),
    CLASSES("two even classes"),
    RARE_CLASS("a class of 7%"),
    /** Here and below the other model ignores the signal, so a few rows decide the difference. */
    LOG_NORMAL_CONSTANT("log-normal, a constant"),
    RARE_CLASS_CONSTANT("a class of 7%, a constant");

    final String description;

    Kind(String description) {
      this.description = description;
    }

    Task task() {
      return this == CLASSES || isRare() ? new Classification(2) : new Regression();
    }

    boolean isRare() {
      return this == RARE_CLASS || this == RARE_CLASS_CONSTANT;
    }

    boolean isLogNormal() {
      return this == LOG_NORMAL || this == LOG_NORMAL_CONSTANT;
    }

    boolean isAgainstConstant() {
      return this == LOG_NORMAL_CONSTANT || this == RARE_CLASS_CONSTANT;
    }
  }

  static void run(List<String> args) {
    for (Kind kind : Kind.values()) {
      String name = "Against, " + kind.description;
      if (!args.isEmpty() && args.stream().noneMatch(name::contains)) {
        continue;
      }
      double truth = trueDifference(kind);
      System.out.printf("%-42s", name);
      for (int labels : new int[] {20, 50, 200, 1000}) {
        System.out.printf("  %4d labels %5.1f%%", labels, 100 * coverage(kind, labels, truth));
      }
      System.out.println();
    }
  }

  private static double trueDifference(Kind kind) {
    SplittableRandom random = new SplittableRandom(Hashes.ofText(0, kind.name()));
    double sum = 0;
    for (int done = 0; done < TRUTH_ROWS; done += GROUP_ROWS) {
      for (EvaluatedRow row : rows(kind, GROUP_ROWS, random)) {
        sum +=
            kind.task().squaredError(Objects.requireNonNull(row.baseline()), row.label())
                - kind.task().squaredError(row.outputs(), row.label());
      }
    }
    return sum / TRUTH_ROWS;
  }

  private static double coverage(Kind kind, int labels, double truth) {
    SplittableRandom random = new SplittableRandom(Hashes.ofText(labels, kind.name()));
    Evaluator evaluator = new Evaluator(kind.task(), Metric.GAIN);
    int covered = 0;
    for (int table = 0; table < TABLES; table++) {
      EvaluationRows rows = EvaluationRows.of(rows(kind, labels, random), kind == Kind.GROUPS);
      Estimate said =
          Objects.requireNonNull(
              evaluator.estimates(rows, ConfidenceIntervals.NEW_ROWS).metrics().get(Metric.GAIN));
      covered += said.low() <= truth && truth <= said.high() ? 1 : 0;
    }
    return covered / (double) TABLES;
  }

  private static List<EvaluatedRow> rows(Kind kind, int count, SplittableRandom random) {
    List<EvaluatedRow> rows = new ArrayList<>();
    double[] shared = new double[3];
    for (int i = 0; i < count; i++) {
      double[] draws = new double[shared.length];
      for (int j = 0; j < draws.length; j++) {
        draws[j] = random.nextGaussian();
        if (kind == Kind.GROUPS) {
          shared[j] = i % GROUP_ROWS == 0 ? random.nextGaussian() : shared[j];
          draws[j] = (draws[j] + shared[j]) / Math.sqrt(2);
        }
      }
      double signal = random.nextGaussian();
      double label =
          kind.task().hasClasses()
              ? (random.nextDouble() < outputs(kind, signal)[1] ? 1 : 0)
              : outputs(kind, signal + draws[0])[0];
      double other = kind.isAgainstConstant() ? CONSTANT : signal + OTHER_ERROR * draws[2];
      double weight = kind == Kind.WEIGHTED ? Math.exp(random.nextGaussian() / 2) : 1;
      rows.add(
          new EvaluatedRow(label, outputs(kind, signal + MODEL_ERROR * draws[1]), weight)
              .withBaseline(outputs(kind, other))
              .inGroup(i / GROUP_ROWS));
    }
    return rows;
  }

  private static double[] outputs(Kind kind, double signal) {
    if (kind.task().hasClasses()) {
      double probability = Softmax.sigmoid(kind.isRare() ? signal - 3 : signal);
      return new double[] {1 - probability, probability};
    }
    return new double[] {kind.isLogNormal() ? Math.exp(signal / 2) : signal};
  }
}
