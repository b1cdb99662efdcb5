package coupledml.engine.select;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.stack.Budget;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The rows that train and the rows that are scored in one fit. The folds, the placebo and the gain
 * are all expressed as splits, so a learner need not know which of them it is serving.
 *
 * @param rows the sampled rows, with the real W or the placebo's
 * @param fold the fold whose labels must not train, or {@link Loss#ALL_FOLDS} for none
 * @param withheld unlabeled rows that must not train, with their original weights. They are already
 *     absent from {@code rows}, but a learner that also trains on rows beyond the sample must
 *     remove them from those.
 */
public record Split(SampleRows rows, int fold, List<Example> withheld, List<RowVector> scored)
    implements Serializable {

  /**
   * Everything that a fit depends on. Equal keys give equal fits, so a fit can be cached under its
   * key.
   */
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

  /**
   * Returns the key of a candidate's fit on this split. A labeled-only fit uses neither W nor the
   * unlabeled rows, so its key is the same whether or not those were shuffled or withheld.
   */
  public Key key(Candidate candidate) {
    return new Key(
        candidate,
        candidate.method() == Method.LABELED_ONLY ? SampleRows.Variant.REAL : rows.variant(),
        fold);
  }

  /** Returns the labeled rows that train. */
  public List<Example> labeled() {
    return rows.labeled().outsideFold(fold);
  }

  /** Returns all the sampled rows that train, labeled ones first. */
  public List<Example> training() {
    return rows.withoutFold(fold);
  }

  /** Applies a function to the scored rows, and joins its results into one array. */
  public double[] score(Function<RowVector, double[]> f) {
    return scored.stream().map(f).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Does the same as {@link #score} for a predictor, which is quicker on many rows at once. */
  public double[] scoreInBlocks(Predictor f) {
    return Loss.scores(f, scored).stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /**
   * Returns how much work the teacher may take. The placebo's teacher has nothing to find in W, so
   * more work would not improve it.
   */
  public Budget teacherBudget() {
    return rows.privilegedView() == SampleRows.PrivilegedView.SHUFFLED ? Budget.BRIEF : Budget.FULL;
  }

  /**
   * Returns how much work the students may take. A fit on all labels must resemble the saved model,
   * because the gain is measured on it. A fold's fit is judged by only a few labels, which could
   * not detect what more work would add.
   */
  public Budget studentBudget() {
    return fold == Loss.ALL_FOLDS ? Budget.TRIAL : Budget.BRIEF;
  }

  /** Returns the name of this step in the progress bar. */
  public String description() {
    return fold == Loss.ALL_FOLDS
        ? "Measuring the gain"
        : rows.privilegedView() == SampleRows.PrivilegedView.SHUFFLED
            ? "Validating the placebo"
            : "Validating the candidates";
  }

  /**
   * Scores each candidate on each split in a Spark task of its own. The fitter and the rows are
   * broadcast.
   */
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

  /**
   * Scores the splits one after the other, for a learner whose candidates share work.
   *
   * @param scoreAll returns the scores of every candidate on one split
   */
  public static List<List<double[]>> inTurn(
      List<Split> splits, Function<Split, List<double[]>> scoreAll) {
    return transposed(splits.stream().map(scoreAll).toList());
  }

  /** Does the same as {@link #inTurn}, but in parallel on the driver's cores. */
  public static List<List<double[]>> inParallel(
      List<Split> splits, Function<Split, List<double[]>> scoreAll) {
    return transposed(Cancellation.inPool(() -> splits.parallelStream().map(scoreAll).toList()));
  }

  /** Cuts a flat list, ordered by candidate and then split, into one list for each candidate. */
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
