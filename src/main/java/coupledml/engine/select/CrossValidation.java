package coupledml.engine.select;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The one fold loop. A learner says how to fit a candidate without a fold, or, if it has a
 * shortcut, scores each fold's {@link #inputs} in its own order and has them assembled here.
 *
 * @param probe if there is one, the only fold is {@link Loss#ALL_FOLDS}, and its rows are scored
 */
public record CrossValidation(SampleRows rows, Loss loss, @Nullable Probe probe)
    implements Serializable {
  /** How many unlabeled rows every fit scores, for {@link Extrapolation}; fewer past ten folds. */
  public static final int WATCHED_ROWS = 1000;

  /** Fits one candidate without a fold's labels, and returns its scores as a function of X. */
  public interface Fitter extends Serializable {
    Function<RowVector, double[]> fit(Candidate candidate, int fold);
  }

  /**
   * Unlabeled rows for the fit on all labels to score.
   *
   * @param withheld whether that fit must not train on them. They are then absent from the rows
   *     here, and a learner that trains on further rows takes them out itself.
   */
  public record Probe(List<Example> rows, boolean withheld) implements Serializable {}

  public CrossValidation(SampleRows rows, Loss loss) {
    this(rows, loss, null);
  }

  /** The unlabeled rows, with their own weights, that must not train. */
  public List<Example> withheld() {
    return probe != null && probe.withheld() ? probe.rows() : List.of();
  }

  private record Job(CrossValidation validation, List<Candidate> candidates, Fitter fitter)
      implements Serializable {}

  /** The folds that hold rows. */
  public int[] folds() {
    return probe != null
        ? new int[] {Loss.ALL_FOLDS}
        : Arrays.stream(rows.labeled().foldOf()).distinct().sorted().toArray();
  }

  /** What a fit without this fold must score: its rows, and then the watched ones. */
  public List<RowVector> inputs(int fold) {
    if (probe != null) {
      return probe.rows().stream().map(Example::x).toList();
    }
    return Stream.of(
            Arrays.stream(rows.labeled().inFold(fold))
                .mapToObj(rows.labeled().rows()::get)
                .toList(),
            watched(rows.labeled().rows()),
            watched(rows.unlabeled()))
        .flatMap(List::stream)
        .map(Example::x)
        .toList();
  }

  private List<Example> watched(List<Example> kind) {
    return kind.subList(
        0,
        rows.unlabeled().isEmpty()
            ? 0
            : Math.min(kind.size(), 10 * WATCHED_ROWS / Math.max(10, rows.labeled().folds())));
  }

  /** A function's scores on {@link #inputs}, row after row. */
  public double[] score(int fold, Function<RowVector, double[]> f) {
    return inputs(fold).stream().map(f).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Each candidate and fold is one Spark task, on a broadcast of the fitter and these rows. */
  public HeldOutScores asTasks(
      JavaSparkContext context, List<Candidate> candidates, Fitter fitter) {
    int[] folds = folds();
    try (ScopedBroadcast<Job> job =
        new ScopedBroadcast<>(context, new Job(this, List.copyOf(candidates), fitter))) {
      List<double[]> scores =
          Tasks.run(
              context,
              probe != null
                  ? "Measuring the gain"
                  : rows.shuffled() ? "Validating the placebo" : "Validating the candidates",
              candidates.size() * folds.length,
              task -> {
                int fold = folds[task % folds.length];
                return job.get()
                    .validation()
                    .score(
                        fold,
                        job.get()
                            .fitter()
                            .fit(job.get().candidates().get(task / folds.length), fold));
              });
      return assemble(
          IntStream.range(0, candidates.size())
              .mapToObj(c -> scores.subList(c * folds.length, (c + 1) * folds.length))
              .toList());
    }
  }

  /** For candidates that share work within a fold: the function gives each one's scores there. */
  public HeldOutScores byFold(boolean parallel, IntFunction<List<double[]>> scoreAll) {
    IntStream folds = Arrays.stream(folds());
    List<List<double[]>> scores =
        parallel
            ? Cancellation.inPool(() -> folds.parallel().mapToObj(scoreAll).toList())
            : folds.mapToObj(scoreAll).toList();
    return assemble(byCandidate(scores));
  }

  public static List<List<double[]>> byCandidate(Collection<List<double[]>> byFold) {
    return IntStream.range(0, byFold.iterator().next().size())
        .mapToObj(c -> byFold.stream().map(fold -> fold.get(c)).toList())
        .toList();
  }

  /** Joins the scores on {@link #inputs}, given by candidate and then in the order of the folds. */
  public HeldOutScores assemble(List<List<double[]>> byCandidate) {
    if (probe != null) {
      return new HeldOutScores(
          byCandidate.stream().map(folds -> folds.get(0)).toArray(double[][]::new));
    }
    int outputs = loss.outputs();
    int[] folds = folds();
    double[][] scores = new double[byCandidate.size()][rows.labeled().size() * outputs];
    for (int k = 0; k < folds.length; k++) {
      int[] heldOut = rows.labeled().inFold(folds[k]);
      for (int c = 0; c < scores.length; c++) {
        for (int i = 0; i < heldOut.length; i++) {
          System.arraycopy(
              byCandidate.get(c).get(k), i * outputs, scores[c], heldOut[i] * outputs, outputs);
        }
      }
    }
    List<Example> unlabeled = watched(rows.unlabeled());
    return new HeldOutScores(
        scores,
        null,
        unlabeled.isEmpty()
            ? null
            : Extrapolation.of(
                fits(byCandidate, watched(rows.labeled().rows()), unlabeled.size()),
                fits(byCandidate, unlabeled, 0)));
  }

  /** The predictions on watched rows, after which so many more were scored. */
  private Extrapolation.Fits fits(
      List<List<double[]>> byCandidate, List<Example> watched, int after) {
    int outputs = loss.outputs();
    double total = watched.stream().mapToDouble(Example::weight).sum();
    UnaryOperator<double[]> weighted =
        scores ->
            IntStream.range(0, watched.size())
                .boxed()
                .flatMapToDouble(
                    i -> {
                      int at = scores.length - (after + watched.size() - i) * outputs;
                      double root = Math.sqrt(watched.get(i).weight() / total);
                      return Arrays.stream(loss.means(Arrays.copyOfRange(scores, at, at + outputs)))
                          .map(mean -> root * mean);
                    })
                .toArray();
    return new Extrapolation.Fits(
        byCandidate.parallelStream().map(folds -> folds.stream().map(weighted).toList()).toList(),
        vector -> vector);
  }
}
