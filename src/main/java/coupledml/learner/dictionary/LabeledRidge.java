package coupledml.learner.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.Loss;
import coupledml.math.Blas;
import coupledml.math.KernelRidge;
import coupledml.math.Matrices;
import coupledml.math.Moments;
import coupledml.math.RadialKernel;
import coupledml.math.RocArea;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A ridge or kernel ridge regression on the labeled rows. On X it is the labeled-only model, and on
 * (X, W) or W it is the teacher.
 */
final class LabeledRidge {
  /** The most rows that a kernel ridge is fitted on. */
  static final int MAX_KERNEL_ROWS = 2000;

  private static final int TUNING_ROWS = 600;
  private static final int TUNING_FOLDS = 5;
  private static final double TIE = 1e-9;
  private static final List<Double> BANDWIDTHS = List.of(1.0, 0.5, 2.0, 0.25, 4.0);
  private static final List<Double> KERNEL_PENALTIES = List.of(10.0, 1.0, 0.1, 0.01, 0.001);
  private static final List<Double> LINEAR_PENALTIES = List.of(1e4, 1e3, 100.0, 10.0, 1.0, 0.01);

  private final int firstColumn;
  private final boolean linear;
  private final List<double[]> rows;
  private final double[] labels;
  private final double[] weights;
  private final int[] folds;
  private final List<Double> penalties;
  private final boolean binary;
  private final double median;
  private final Map<Integer, Tuning> tunings = new HashMap<>();

  record Tuning(double gamma, double penalty) {}

  LabeledRidge(
      ColumnTable table,
      int firstColumn,
      int width,
      boolean linear,
      boolean binary,
      @Nullable Double fixedPenalty) {
    this.firstColumn = firstColumn;
    this.linear = linear;
    Map<Integer, Integer> foldOf =
        new TreeMap<>(Comparator.comparingInt(row -> table.samplePositions()[row]));
    table.segments().stream()
        .filter(segment -> segment.isLabeled() && (segment.hasW() || width == table.xSize()))
        .forEach(
            segment ->
                IntStream.range(segment.from(), segment.to())
                    .forEach(row -> foldOf.put(row, segment.fold())));
    this.rows =
        foldOf.keySet().stream()
            .map(row -> Arrays.copyOfRange(table.row(row, width), firstColumn, width))
            .toList();
    this.labels = foldOf.keySet().stream().mapToDouble(row -> table.labels()[row]).toArray();
    this.weights = foldOf.keySet().stream().mapToDouble(row -> table.weights()[row]).toArray();
    this.folds = foldOf.values().stream().mapToInt(Integer::intValue).toArray();
    double unit = Arrays.stream(weights).average().orElseThrow();
    this.penalties =
        fixedPenalty != null
            ? List.of(fixedPenalty)
            : (linear ? LINEAR_PENALTIES : KERNEL_PENALTIES)
                .stream().map(value -> value * unit).toList();
    this.binary = binary;
    this.median = linear ? 0 : RadialKernel.byMedianDistance(rows).gamma();
  }

  /**
   * Returns the best bandwidth and penalty from the paper's grids, chosen without the labels of the
   * skipped fold.
   */
  synchronized Tuning tuning(int skippedFold) {
    return tunings.computeIfAbsent(skippedFold % TUNING_FOLDS, this::tune);
  }

  /**
   * Tunes by five-fold cross-validation on the first rows. For a 0/1 label, the bandwidth is chosen
   * by the AUC. The penalty is always chosen by the squared error, because the AUC does not notice
   * when a fit shrinks toward a constant.
   */
  private Tuning tune(int skipped) {
    int[] all =
        IntStream.range(0, rows.size())
            .filter(i -> folds[i] % TUNING_FOLDS != skipped)
            .limit(TUNING_ROWS)
            .toArray();
    // Reuse the learner's own folds where there are several, since they keep classes balanced and
    // groups whole.
    boolean folded = Arrays.stream(all).map(i -> folds[i] % TUNING_FOLDS).distinct().count() > 1;
    int[] inner = Arrays.stream(all).map(i -> (folded ? folds[i] : i) % TUNING_FOLDS).toArray();
    ToDoubleFunction<double[]> error =
        scores ->
            IntStream.range(0, all.length)
                .mapToDouble(i -> weights[all[i]] * Math.pow(scores[i] - labels[all[i]], 2))
                .sum();
    double[][] pairs = pairs(all);
    double best = Double.NEGATIVE_INFINITY;
    Tuning chosen = new Tuning(median, penalties.get(0));
    for (double factor : linear ? List.of(1.0) : BANDWIDTHS) {
      double[][] kernel = kernel(pairs, factor * median);
      List<double[]> scores =
          penalties.parallelStream()
              .map(candidate -> heldOut(kernel, all, inner, candidate))
              .toList();
      int least = 0;
      for (int p = 1; p < scores.size(); p++) {
        least =
            error.applyAsDouble(scores.get(p)) < (1 - TIE) * error.applyAsDouble(scores.get(least))
                ? p
                : least;
      }
      double quality =
          binary && !linear
              ? RocArea.of(scores.get(least), pick(labels, all))
              : -error.applyAsDouble(scores.get(least));
      if (quality - TIE * Math.abs(quality) > best) {
        best = quality;
        chosen = new Tuning(factor * median, penalties.get(least));
      }
    }
    return chosen;
  }

  private double[] heldOut(double[][] kernel, int[] all, int[] inner, double candidate) {
    double[] scores = new double[inner.length];
    for (int fold : Arrays.stream(inner).distinct().toArray()) {
      int[] kept = IntStream.range(0, inner.length).filter(i -> inner[i] != fold).toArray();
      KernelRidge fit =
          KernelRidge.fit(
              Matrices.select(kernel, kept),
              pick(pick(labels, all), kept),
              pick(pick(weights, all), kept),
              candidate);
      for (int i = 0; i < inner.length && kept.length > 0; i++) {
        if (inner[i] == fold) {
          scores[i] = fit.intercept() + Blas.dot(fit.dual(), pick(kernel[i], kept));
        }
      }
    }
    return scores;
  }

  /**
   * Returns the squared distances between these rows, or their dot products for a linear model. The
   * kernel of any bandwidth follows from them.
   */
  private double[][] pairs(int[] positions) {
    double[][] pairs = new double[positions.length][positions.length];
    IntStream.range(0, positions.length)
        .parallel()
        .forEach(
            a -> {
              double[] row = rows.get(positions[a]);
              for (int b = 0; b <= a; b++) {
                double[] other = rows.get(positions[b]);
                pairs[a][b] =
                    linear ? Blas.dot(row, other) : RadialKernel.squaredDistance(row, other);
                pairs[b][a] = pairs[a][b];
              }
            });
    return pairs;
  }

  private double[][] kernel(double[][] pairs, double bandwidth) {
    return linear
        ? pairs
        : Arrays.stream(pairs)
            .parallel()
            .map(
                row -> {
                  double[] values = new double[row.length];
                  Arrays.setAll(values, b -> Math.exp(-bandwidth * row[b]));
                  return values;
                })
            .toArray(double[][]::new);
  }

  private static double[] pick(double[] values, int[] positions) {
    double[] picked = new double[positions.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[positions[i]];
    }
    return picked;
  }

  /**
   * Fits the regression without each of these folds. The results read only this regression's own
   * columns.
   */
  List<AtomSum> fit(List<Integer> skippedFolds) {
    boolean primal = linear && rows.size() > rows.get(0).length;
    Map<Double, double[][]> kernels = new HashMap<>();
    double[][] pairs = primal ? new double[0][] : pairs(IntStream.range(0, rows.size()).toArray());
    skippedFolds.forEach(
        fold -> kernels.computeIfAbsent(tuning(fold).gamma(), gamma -> kernel(pairs, gamma)));
    return skippedFolds.parallelStream()
        .map(
            fold -> {
              int[] kept = IntStream.range(0, rows.size()).filter(i -> folds[i] != fold).toArray();
              Tuning tuning = tuning(fold);
              if (kept.length == 0 || primal) {
                return kept.length == 0
                    ? new AtomSum(0, List.of(), new double[0])
                    : fitPrimal(kept, tuning.penalty());
              }
              double[][] kernel =
                  Matrices.select(requireNonNull(kernels.get(tuning.gamma())), kept);
              return asAtoms(
                  KernelRidge.fit(
                      kernel, pick(labels, kept), pick(weights, kept), tuning.penalty()),
                  sections(Arrays.stream(kept).mapToObj(rows::get).toList(), tuning));
            })
        .toList();
  }

  /** Returns one atom for each row: the kernel with that row as its first argument. */
  private List<Atom> sections(List<double[]> at, Tuning tuning) {
    return at.stream()
        .<Atom>map(
            row -> linear ? new Atoms.Projection(row) : new Atoms.Radial(row, tuning.gamma()))
        .toList();
  }

  /** Writes a kernel ridge fit as a sum of atoms. Linear atoms are added up into a single one. */
  private AtomSum asAtoms(KernelRidge fit, List<Atom> sections) {
    if (!linear) {
      return new AtomSum(fit.intercept(), sections, fit.dual());
    }
    double[] direction = new double[rows.get(0).length];
    for (int k = 0; k < sections.size(); k++) {
      Blas.addScaled(
          direction,
          fit.dual()[k],
          ((Atoms.Projection) sections.get(k)).direction(),
          0,
          direction.length);
    }
    return new AtomSum(fit.intercept(), List.of(new Atoms.Projection(direction)), new double[] {1});
  }

  /**
   * Fits the regression to every row of a table, with the teacher's predictions as the targets of
   * the unlabeled rows.
   */
  AtomSum fitPseudoLabels(ColumnTable table, double[] pseudoLabels) {
    int width = rows.get(0).length;
    Tuning tuning = tuning(Loss.ALL_FOLDS);
    List<Atom> sections =
        sections(
            IntStream.range(0, table.rows()).mapToObj(row -> table.row(row, width)).toList(),
            tuning);
    double[][] kernel = new double[table.rows()][table.rows()];
    table.evaluate(
        AtomValues.exact(sections, width),
        (atom, values, from, count) -> System.arraycopy(values, 0, kernel[atom], from, count));
    double[] targets = pseudoLabels.clone();
    System.arraycopy(table.labels(), 0, targets, 0, table.labeled());
    return asAtoms(KernelRidge.fit(kernel, targets, table.weights(), tuning.penalty()), sections);
  }

  private AtomSum fitPrimal(int[] kept, double penalty) {
    int size = rows.get(0).length;
    Moments moments =
        Moments.of(
            size, i -> rows.get(kept[i]), new double[][] {pick(labels, kept)}, pick(weights, kept));
    double[] direction = moments.ridge(penalty);
    return new AtomSum(
        moments.mean()[size] - Blas.dot(direction, moments.mean()),
        List.of(new Atoms.Projection(direction)),
        new double[] {1});
  }

  /**
   * Fits the regression without each of these folds, and records which of the table's columns each
   * fit reads.
   */
  List<TeacherFit> teachers(List<Integer> skippedFolds) {
    int end = firstColumn + rows.get(0).length;
    return fit(skippedFolds).stream().map(sum -> new TeacherFit(sum, firstColumn, end)).toList();
  }
}
