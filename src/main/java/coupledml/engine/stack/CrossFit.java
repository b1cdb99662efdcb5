package coupledml.engine.stack;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Cross-fits one set of base models. For each fold, it holds the models that were fitted without
 * that fold. It also holds out-of-fold predictions for rows outside the fold, from which the
 * stack's weights are learned.
 *
 * <p>The stack's weights for a fold must not depend on that fold's labels, so they need models that
 * were fitted without two folds. The fit without folds A and B serves twice: it predicts B for A's
 * weights, and A for B's weights. Five folds therefore take 16 fits, where plain nested
 * cross-validation would take 36. One fit is on all rows, five are without one fold, and ten are
 * without two. Each fit is one Spark task. The last ten do not affect the saved model, so they use
 * {@link Budget#BRIEF}.
 */
public final class CrossFit implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int PARTS = 5;
  private static final int ENOUGH_HELD_OUT = 1000;

  /**
   * The result of one fit: the base models, if they are needed later, and their predictions for the
   * rows that were left out, indexed by row and then by model.
   */
  private record Outcome(List<BaseModel> models, double[] @Nullable [] @Nullable [] predictions)
      implements Serializable {}

  private record Job(
      List<BaseModelSet> sets, List<Example> rows, List<BitSet> leftOut, int kept, int full)
      implements Serializable {
    Outcome run(int task) {
      BitSet out = leftOut.get(task / sets.size());
      BaseModelSet set = sets.get(task % sets.size());
      List<BaseModel> models =
          (task / sets.size() < full ? set : set.under(Budget.BRIEF))
              .fit(
                  IntStream.range(0, rows.size())
                      .filter(i -> !out.get(i))
                      .mapToObj(rows::get)
                      .toList());
      double[][][] predictions = new double[rows.size()][][];
      out.stream()
          .forEach(
              i ->
                  predictions[i] =
                      models.stream()
                          .map(model -> model.predict(rows.get(i)))
                          .toArray(double[][]::new));
      return new Outcome(task / sets.size() < kept ? models : List.of(), predictions);
    }
  }

  private final LabeledSample sample;
  private final Map<BitSet, Outcome> outcomes = new HashMap<>();

  private CrossFit(LabeledSample sample) {
    this.sample = sample;
  }

  /**
   * Cross-fits each set for the given folds. Pass {@link LabeledSample#NO_FOLD} as a fold to get
   * the fit on all labels. If {@code context} is null, the fits run on the driver's cores.
   */
  public static List<CrossFit> run(
      @Nullable JavaSparkContext context,
      List<BaseModelSet> sets,
      LabeledSample sample,
      int... folds) {
    Set<BitSet> leftOut = new LinkedHashSet<>();
    Arrays.stream(folds).forEach(fold -> leftOut.add(rowsOf(sample, fold)));
    int kept = leftOut.size();
    if (Arrays.stream(folds).anyMatch(fold -> fold == LabeledSample.NO_FOLD)) {
      leftOut.addAll(parts(sample, LabeledSample.NO_FOLD));
    }
    int full = leftOut.size();
    Arrays.stream(folds)
        .forEach(
            fold ->
                parts(sample, fold)
                    .forEach(part -> leftOut.add(union(part, rowsOf(sample, fold)))));
    List<BitSet> order = List.copyOf(leftOut);
    List<CrossFit> fits = sets.stream().map(set -> new CrossFit(sample)).toList();
    Job job = new Job(List.copyOf(sets), sample.rows(), order, kept, full);
    int tasks = order.size() * sets.size();
    List<Outcome> done;
    if (context == null) {
      done = Tasks.onDriver(tasks, job::run);
    } else {
      try (ScopedBroadcast<Job> shared = new ScopedBroadcast<>(context, job)) {
        done = Tasks.run(context, "Fitting the base models", tasks, task -> shared.get().run(task));
      }
    }
    for (int task = 0; task < tasks; task++) {
      fits.get(task % sets.size()).outcomes.put(order.get(task / sets.size()), done.get(task));
    }
    return fits;
  }

  private static BitSet rowsOf(LabeledSample sample, int fold) {
    BitSet rows = new BitSet();
    Arrays.stream(sample.inFold(fold)).forEach(rows::set);
    return rows;
  }

  private static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }

  /**
   * Splits the rows outside a fold into up to five inner folds. With many labels, it returns only
   * as many as are needed to hold out {@code ENOUGH_HELD_OUT} rows.
   */
  private static List<BitSet> parts(LabeledSample sample, int fold) {
    int[] rows =
        IntStream.range(0, sample.size()).filter(i -> sample.foldOf()[i] != fold).toArray();
    int[] others = Arrays.stream(rows).map(i -> sample.foldOf()[i]).distinct().sorted().toArray();
    int[] partOf =
        others.length >= PARTS - 1
            ? Arrays.stream(rows)
                .map(i -> Arrays.binarySearch(others, sample.foldOf()[i]) % PARTS)
                .toArray()
            : new Folding(PARTS, sample.grouped(), 0).deal(sample.outsideFold(fold), true);
    List<BitSet> parts = new ArrayList<>();
    for (int part = 0, held = 0; part < PARTS && held < ENOUGH_HELD_OUT; part++) {
      BitSet own = new BitSet();
      for (int k = 0; k < rows.length; k++) {
        own.set(rows[k], partOf[k] == part);
      }
      held += own.cardinality();
      if (!own.isEmpty() && own.cardinality() < rows.length) {
        parts.add(own);
      }
    }
    return parts;
  }

  public LabeledSample sample() {
    return sample;
  }

  /** The base models that were fitted without this fold. */
  public List<BaseModel> models(int fold) {
    return requireNonNull(outcomes.get(rowsOf(sample, fold))).models();
  }

  /**
   * Returns out-of-fold predictions, indexed by row and then by base model. Each comes from a fit
   * that saw neither the row's inner fold nor {@code fold}. An entry is null if there is no such
   * prediction.
   */
  public double[] @Nullable [] @Nullable [] heldOut(int fold) {
    double[][][] predictions = new double[sample.size()][][];
    for (BitSet part : parts(sample, fold)) {
      Outcome outcome = requireNonNull(outcomes.get(union(part, rowsOf(sample, fold))));
      part.stream().forEach(i -> predictions[i] = requireNonNull(outcome.predictions())[i]);
    }
    return predictions;
  }
}
