package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Loss;
import coupledml.model.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;

/** The held-out comparison of the trained model with its baselines and its placebo. */
public record Comparison(Summary.HeldOut heldOut, List<Summary.PathPoint> path) {
  /**
   * Each method's held-out scores, indexed by labeled row. A score is a raw prediction, as {@link
   * Loss} takes it. A row's label was used neither to fit the candidates that score the row nor to
   * choose among them.
   */
  record Scores(
      double[][] labeledOnly,
      double[][] twoStage,
      double[][] model,
      double[][] placebo,
      SortedMap<Double, double[][]> byLambda) {}

  /**
   * The models that are compared.
   *
   * @param twoStage the held-out scores of the Two-Stage baseline
   * @param byLambda for each λ, the held-out scores of the blend that is chosen among the
   *     candidates with that λ
   */
  public record Entrants(
      Contender labeledOnly,
      Contender model,
      Contender placebo,
      double[][] twoStage,
      SortedMap<Double, double[][]> byLambda) {
    /** Returns these entrants with the labeled-only model in place of the trained one. */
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
    return new Comparison(heldOut, path);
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
}
