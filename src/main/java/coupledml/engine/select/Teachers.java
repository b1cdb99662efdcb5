package coupledml.engine.select;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.CrossFit;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.TransformChain;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The teacher against which the gain is measured. It is the stack of base models that does best on
 * held-out labels, whether or not the model learned from it.
 *
 * @param seeing the stacks that see X and W
 * @param blind stacks of the same families that do not see W
 * @param transform turns a row of X followed by W into the input of the stacks that see W
 */
public record Teachers(Stacks seeing, Stacks blind, TransformChain transform) {
  private static final int PARTS = 5;

  /**
   * One stack for each fold, fitted without that fold's labels, and under {@link Loss#ALL_FOLDS}
   * one that was fitted on all labels.
   *
   * @param encoded turns a row into the stacks' input
   */
  public record Stacks(Task task, Map<Integer, Stack> byFold, UnaryOperator<Example> encoded) {
    public double[] means(Example row, int withoutFold) {
      return task.targets(outputs(row, withoutFold));
    }

    public double[] outputs(Example row, int withoutFold) {
      return requireNonNull(byFold.get(withoutFold)).predict(encoded.apply(row));
    }
  }

  /**
   * Fits and stacks a set of base models on the driver's cores, from at most {@code mostLabels}
   * labels. The result is empty unless at least two folds hold a labeled row with W.
   */
  public static Optional<Teachers> of(
      BaseModelSet set, LabeledSample sample, int mostLabels, Task task, long seed) {
    int[] used = sample.withW(mostLabels);
    List<Example> rows = Arrays.stream(used).mapToObj(sample.rows()::get).toList();
    // Without validation the sample has no folds, but the stack needs some to weigh its models.
    int[] partOf =
        sample.foldsInUse() < 2
            ? new Folding(PARTS, sample.grouped(), seed).deal(rows, true)
            : Arrays.stream(used).map(i -> sample.foldOf()[i] % PARTS).toArray();
    LabeledSample parts = new LabeledSample(rows, partOf, PARTS, false, sample.grouped());

    if (parts.foldsInUse() < 2) {
      return Optional.empty();
    }
    // Giving every row the same W hides it from any set of base models.
    RowVector same = parts.rows().get(0).w();
    return Optional.of(
        new Teachers(
            stacks(set, parts, sample.folds(), task, seed, row -> row),
            stacks(set, parts, sample.folds(), task, seed, row -> row.withW(same)),
            TransformChain.IDENTITY));
  }

  private static Stacks stacks(
      BaseModelSet set,
      LabeledSample parts,
      int folds,
      Task task,
      long seed,
      UnaryOperator<Example> encoded) {
    List<CrossFit> fits =
        CrossFit.run(
            null,
            List.of(set),
            parts.withRows(parts.rows().stream().map(encoded).toList()),
            IntStream.range(Loss.ALL_FOLDS, PARTS).toArray());
    List<Stack> stacks =
        IntStream.range(Loss.ALL_FOLDS, PARTS)
            .parallel()
            .mapToObj(part -> Stack.of(fits, part, model -> true, task, seed))
            .toList();
    return new Stacks(
        task,
        IntStream.range(Loss.ALL_FOLDS, folds)
            .boxed()
            .collect(Collectors.toMap(fold -> fold, fold -> stacks.get(1 + fold % PARTS))),
        encoded);
  }

  /** Predicts a row that has W, as the task's targets. They are not clipped. */
  public double[] means(Example row, int withoutFold) {
    return seeing.means(row, withoutFold);
  }

  /**
   * Predicts any row, with the stack that sees W if the row has W, and otherwise with the blind
   * one.
   */
  public double[] outputs(Example row, int withoutFold) {
    return (row.w() == null ? blind : seeing).outputs(row, withoutFold);
  }

  /**
   * Returns the teacher that was fitted on all labels, as one predictor of X followed by W.
   *
   * @param rowWithW any row that has W; only its sizes are used
   */
  public Predictor predictor(Example rowWithW) {
    Example encoded = seeing.encoded().apply(rowWithW);
    Stack stack = requireNonNull(seeing.byFold().get(Loss.ALL_FOLDS));
    return transform.before(
        stack.predictor(encoded.x().size(), requireNonNull(encoded.w()).size()));
  }
}
