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
 * The g that held-out labels favour most, whether or not the model learned from it. The verdict
 * measures against it.
 *
 * @param blind the same families without W
 * @param transform from X followed by W to what the stacks that see W take
 */
public record Teachers(Stacks seeing, Stacks blind, TransformChain transform) {
  private static final int PARTS = 5;

  /**
   * A stack without each fold's labels, and at {@link Loss#ALL_FOLDS} with them all.
   *
   * @param encoded a row as the stacks take it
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
   * Stacks a set of base models on the driver's cores, from at most so many labels. Empty if some
   * fold leaves it none with W.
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
    // A W that is the same in every row hides it from any set of base models.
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

  /** As {@link Loss#means} gives them, for a row that has W. */
  public double[] means(Example row, int withoutFold) {
    return seeing.means(row, withoutFold);
  }

  /** The outputs of the stack that suits the row: with W if it has any, and otherwise without. */
  public double[] outputs(Example row, int withoutFold) {
    return (row.w() == null ? blind : seeing).outputs(row, withoutFold);
  }

  /**
   * The teacher of all labels, as one predictor of X followed by W. Any row with W gives the sizes.
   */
  public Predictor predictor(Example rowWithW) {
    Example encoded = seeing.encoded().apply(rowWithW);
    Stack stack = requireNonNull(seeing.byFold().get(Loss.ALL_FOLDS));
    return transform.before(
        stack.predictor(encoded.x().size(), requireNonNull(encoded.w()).size()));
  }
}
