package coupledml.engine.select;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.stack.Budget;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Which rows train and which are scored. A learner fits and predicts, and is not told why: the
 * folds, the placebo and the gain are all splits.
 *
 * @param rows with the real W, or the placebo's
 * @param fold whose labels must not train; {@link Loss#ALL_FOLDS} for none
 * @param withheld unlabeled rows that must not train, with their own weights. They are absent from
 *     {@code rows}; a learner that trains on further rows takes them out itself.
 */
public record Split(SampleRows rows, int fold, List<Example> withheld, List<RowVector> scored)
    implements Serializable {

  /** What a fit depends on. Equal keys give equal fits, so none is made twice. */
  public record Key(Candidate candidate, SampleRows.Variant variant, int fold) {}

  /** Fits one candidate on a split, and returns its scores as a function of X. */
  public interface Fitter extends Serializable {
    Function<RowVector, double[]> fit(Candidate candidate, Split split);
  }

  private record Job(List<Candidate> candidates, List<Split> splits, Fitter fitter)
      implements Serializable {
    double[] run(int task) {
      Split split = splits.get(task % splits.size());
      return split.score(fitter.fit(candidates.get(task / splits.size()), split));
    }
  }

  /** Labeled-only sees neither W nor unlabeled rows, so nothing that is done to those matters. */
  public Key key(Candidate candidate) {
    return new Key(
        candidate,
        candidate.method() == Method.LABELED_ONLY ? SampleRows.Variant.REAL : rows.variant(),
        fold);
  }

  /** The labeled rows that train. */
  public List<Example> labeled() {
    return rows.labeled().outsideFold(fold);
  }

  /** The sampled rows that train; labeled ones come first. */
  public List<Example> training() {
    return rows.withoutFold(fold);
  }

  /** A function's scores on the scored rows, row after row. */
  public double[] score(Function<RowVector, double[]> f) {
    return scored.stream().map(f).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The placebo's teacher has nothing to find in W, so more work would not improve it. */
  public Budget teacherBudget() {
    return rows.privilegedView() == SampleRows.PrivilegedView.SHUFFLED ? Budget.BRIEF : Budget.FULL;
  }

  /**
   * A fit on all labels stands for the model that is saved. A fold's fit is judged by a few labels,
   * which could not tell what more work would add.
   */
  public Budget studentBudget() {
    return fold == Loss.ALL_FOLDS ? Budget.TRIAL : Budget.BRIEF;
  }

  /** The step's name in the progress bar. */
  public String description() {
    return fold == Loss.ALL_FOLDS
        ? "Measuring the gain"
        : rows.privilegedView() == SampleRows.PrivilegedView.SHUFFLED
            ? "Validating the placebo"
            : "Validating the candidates";
  }

  /** Each candidate and split is one Spark task, on a broadcast of the fitter and the rows. */
  public static List<List<double[]>> asTasks(
      JavaSparkContext context, List<Candidate> candidates, List<Split> splits, Fitter fitter) {
    try (ScopedBroadcast<Job> job =
        new ScopedBroadcast<>(context, new Job(List.copyOf(candidates), splits, fitter))) {
      return byCandidate(
          Tasks.run(
              context,
              splits.get(0).description(),
              candidates.size() * splits.size(),
              task -> job.get().run(task)),
          splits);
    }
  }

  /** For candidates that share work on a split: the function gives each one's scores there. */
  public static List<List<double[]>> inTurn(
      List<Split> splits, Function<Split, List<double[]>> scoreAll) {
    return transposed(splits.stream().map(scoreAll).toList());
  }

  /** The same on the driver's cores. */
  public static List<List<double[]>> inParallel(
      List<Split> splits, Function<Split, List<double[]>> scoreAll) {
    return transposed(Cancellation.inPool(() -> splits.parallelStream().map(scoreAll).toList()));
  }

  /** From a list by candidate and then split, to a list for each candidate. */
  public static <T> List<List<T>> byCandidate(List<T> all, List<Split> splits) {
    int size = splits.size();
    return IntStream.range(0, all.size() / size)
        .mapToObj(c -> all.subList(c * size, (c + 1) * size))
        .toList();
  }

  private static List<List<double[]>> transposed(List<List<double[]>> bySplit) {
    return IntStream.range(0, bySplit.get(0).size())
        .mapToObj(c -> bySplit.stream().map(scores -> scores.get(c)).toList())
        .toList();
  }
}
