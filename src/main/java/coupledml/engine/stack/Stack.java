package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.Blas;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.SumPredictor;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A weighted average of base models. The weights come from out-of-fold predictions, and none is
 * zero.
 */
public record Stack(List<BaseModel> models, double[] weights) implements Serializable {
  /**
   * The default penalty for using W. Base models that use W get weight only if they lower the total
   * squared error by more than this many times the error of a typical row.
   */
  public static final double PENALTY_FOR_W = 4;

  // If the columns carry no signal, the best mix of base models still has a lower total squared
  // error than a constant, by chance. This is that difference, in units of a typical row's squared
  // error.
  private static final double SAVING_BY_CHANCE = 2;

  /**
   * Stacks the {@code admitted} base models that were fitted without {@code fold}. The weights are
   * fitted on the rows for which all of them have an out-of-fold prediction.
   */
  public static Stack of(
      List<CrossFit> fits, int fold, Predicate<BaseModel> admitted, Task task, long seed) {
    return of(fits, fold, admitted, task, seed, PENALTY_FOR_W);
  }

  /** Stacks the base models with {@code penaltyForW} in place of {@link #PENALTY_FOR_W}. */
  public static Stack of(
      List<CrossFit> fits,
      int fold,
      Predicate<BaseModel> admitted,
      Task task,
      long seed,
      double penaltyForW) {
    List<BaseModel> all = fits.stream().flatMap(fit -> fit.models(fold).stream()).toList();
    int[] places = IntStream.range(0, all.size()).filter(e -> admitted.test(all.get(e))).toArray();
    List<double[] @Nullable [] @Nullable []> heldOut =
        fits.stream().map(fit -> fit.heldOut(fold)).toList();
    LabeledSample sample = fits.get(0).sample();
    StackWeights stacker = new StackWeights(places.length);
    for (int i = 0; i < sample.size(); i++) {
      int row = i;
      double[][] scored =
          heldOut.stream()
              .map(set -> set[row])
              .filter(Objects::nonNull)
              .flatMap(Arrays::stream)
              .toArray(double[][]::new);
      if (scored.length == all.size() && Arrays.stream(places).allMatch(e -> scored[e] != null)) {
        Example example = sample.rows().get(i);
        stacker.add(
            Arrays.stream(places).mapToObj(e -> scored[e]).toArray(double[][]::new),
            task.truth(example.label()),
            example.weight(),
            sample.cluster(i));
      }
    }
    double[] fitted =
        places.length == 0
            ? new double[0]
            : stacker.solve(seed, k -> all.get(places[k]).view() == View.X, penaltyForW);
    double[] weights =
        IntStream.range(0, places.length)
            .filter(k -> all.get(places[k]).isConstant())
            .mapToObj(k -> stacker.shrunk(fitted, k, SAVING_BY_CHANCE, task.usesLogOdds()))
            .findFirst()
            .orElse(fitted);
    return new Stack(
        IntStream.range(0, places.length)
            .filter(k -> weights[k] > 0)
            .mapToObj(k -> all.get(places[k]))
            .toList(),
        Arrays.stream(weights).filter(weight -> weight > 0).toArray());
  }

  /** The weight of the base models of one view. */
  public double weightOf(View view) {
    return weightOf(model -> model.view() == view);
  }

  public double weightOf(Predicate<BaseModel> counted) {
    return IntStream.range(0, weights.length)
        .filter(e -> counted.test(models.get(e)))
        .mapToDouble(e -> weights[e])
        .sum();
  }

  /**
   * Shrinks the stack toward a constant. {@code share} of the weight moves to the stack's mean
   * prediction on the given rows, which must have W.
   */
  public Stack pulledTowardMeanOn(List<Example> rows, double share, Task task) {
    double[] mean = new double[task.outputs()];
    double total = rows.stream().mapToDouble(Example::weight).sum();
    List<double[]> predicted = predictEach(rows);
    for (int i = 0; i < rows.size(); i++) {
      Blas.addScaled(mean, rows.get(i).weight() / total, predicted.get(i), 0, mean.length);
    }
    double[] noSlopes = new double[View.X_AND_W.inputs(rows.get(0)).size()];
    List<Predictor> constants =
        Arrays.stream(mean)
            .<Predictor>mapToObj(value -> new LinearPredictor(value, noSlopes))
            .toList();
    BaseModel constant =
        new BaseModel(
            "mean prediction", Family.LINEAR, View.X_AND_W, task.predictorOf(constants, false));
    return share >= 1
        ? new Stack(List.of(constant), new double[] {1})
        : new Stack(
            Stream.concat(models.stream(), Stream.of(constant)).toList(),
            DoubleStream.concat(
                    Arrays.stream(weights).map(weight -> (1 - share) * weight),
                    DoubleStream.of(share))
                .toArray());
  }

  /** The stack as one predictor of X followed by W. */
  public Predictor predictor(int xSize, int wSize) {
    return SumPredictor.of(
        models.stream()
            .map(model -> model.view().fromBoth(xSize, wSize).before(model.predictor()))
            .toList(),
        weights);
  }

  /** Predicts a row. It must have W if any of the base models uses W. */
  public double[] predict(Example row) {
    return predictEach(List.of(row)).get(0);
  }

  /** Predicts many rows, which is quicker than one at a time. */
  public List<double[]> predictEach(List<Example> rows) {
    double[][] sums = new double[rows.size()][];
    for (int e = 0; e < weights.length; e++) {
      BaseModel model = models.get(e);
      List<double[]> own =
          model.predictor().predictEach(rows.stream().map(model.view()::inputs).toList());
      for (int i = 0; i < sums.length; i++) {
        sums[i] = e == 0 ? new double[own.get(i).length] : sums[i];
        Blas.addScaled(sums[i], weights[e], own.get(i), 0, sums[i].length);
      }
    }
    return Arrays.asList(sums);
  }
}
