package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Loss;
import coupledml.model.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The held-out comparison of the trained model with its baselines and its placebo. */
public record Comparison(
    Summary.HeldOut heldOut, List<Summary.PathPoint> path, List<Summary.Observation> predictions) {
  private static final int PLOTTED_ROWS = 400;
  private static final int BINS = 10;

  /** Each row's scores under each method, from choices that the row took no part in. */
  record Scores(
      double[][] labeledOnly,
      double[][] twoStage,
      double[][] model,
      double[][] placebo,
      SortedMap<Double, double[][]> byLambda) {}

  /**
   * What is compared.
   *
   * @param twoStage its held-out scores
   * @param byLambda those of the best candidates at each λ
   */
  public record Entrants(
      Contender labeledOnly,
      Contender model,
      Contender placebo,
      double[][] twoStage,
      SortedMap<Double, double[][]> byLambda) {
    /** The same, with labeled-only in the model's place. */
    public Entrants shippingLabeledOnly() {
      return new Entrants(labeledOnly, labeledOnly, placebo, twoStage, byLambda);
    }

    Scores scores() {
      return new Scores(
          labeledOnly.heldOut(), twoStage, model.heldOut(), placebo.heldOut(), byLambda);
    }
  }

  static Comparison of(Scores scores, Loss loss, LabeledSample sample) {

    ToDoubleFunction<double[][]> error = rows -> loss.meanError(row -> rows[row], sample);
    Summary.HeldOut heldOut =
        new Summary.HeldOut(
            error.applyAsDouble(constantScores(loss, sample)),
            error.applyAsDouble(scores.labeledOnly()),
            error.applyAsDouble(scores.twoStage()),
            error.applyAsDouble(scores.model()),
            error.applyAsDouble(scores.placebo()));

    List<Summary.PathPoint> path = new ArrayList<>();
    scores
        .byLambda()
        .forEach(
            (lambda, atLambda) ->
                path.add(new Summary.PathPoint(lambda, error.applyAsDouble(atLambda))));
    return new Comparison(heldOut, path, predictions(scores.model(), loss, sample));
  }

  private static double[][] constantScores(Loss loss, LabeledSample sample) {
    double[][] scores = new double[sample.size()][];
    for (int fold = 0; fold < sample.folds(); fold++) {
      double[] constant = loss.constant(sample.outsideFold(fold));
      for (int row : sample.inFold(fold)) {
        scores[row] = constant;
      }
    }
    return scores;
  }

  /**
   * The first rows, which are in hash order and so a fair sample; for classes, calibration bins.
   */
  private static List<Summary.Observation> predictions(
      double[][] scores, Loss loss, LabeledSample sample) {
    Stream<Summary.Observation> rows =
        IntStream.range(0, scores.length)
            .mapToObj(i -> loss.observe(scores[i], sample.rows().get(i).label()));
    if (loss.metric().equals("mse")) {
      return rows.limit(PLOTTED_ROWS).toList();
    }
    List<Summary.Observation> sorted =
        rows.sorted(Comparator.comparingDouble(Summary.Observation::predicted)).toList();
    int bins = Math.max(1, Math.min(BINS, sorted.size() / BINS));
    return IntStream.range(0, bins)
        .mapToObj(
            bin -> sorted.subList(bin * sorted.size() / bins, (bin + 1) * sorted.size() / bins))
        .map(
            bin ->
                new Summary.Observation(
                    bin.stream().mapToDouble(Summary.Observation::predicted).sum() / bin.size(),
                    bin.stream().mapToDouble(Summary.Observation::observed).sum() / bin.size(),
                    bin.size()))
        .toList();
  }
}
