package coupledml.engine.additive;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.stack.Budget;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits an additive model to given predictions: first one main effect for each input, and then the
 * interactions of pairs of inputs, one at a time. It runs on one thread, and needs memory in
 * proportion to the number of rows times the number of features.
 *
 * @param maxPairs the most pairs of columns that get a table
 */
public record AdditiveFitter(Layout layout, Task task, Constraints constraints, int maxPairs) {
  /**
   * A term counts as weak, and may be dropped, if it explains no more than this share of the
   * model's deviance on the labeled rows.
   */
  private static final double LEAST_SHARE = 0.0005;

  /**
   * A pair is added only if it explains more than this share of the deviance. The threshold is
   * higher than for a single term, because a table is harder to read than a curve.
   */
  private static final double LEAST_SHARE_OF_A_PAIR = 0.001;

  /** Pairs are sought only among this many inputs, those with the largest main effects. */
  private static final int PAIRED_INPUTS = 24;

  /**
   * The step sizes of the first sweeps. Small steps let correlated columns share an effect, where a
   * full step would give it all to the first column.
   */
  private static final double[] FIRST_STEPS = {0.1, 0.15, 0.25, 0.4, 0.7};

  /**
   * Limits the total importance of the terms that one call of {@link #dropWeakTerms} removes, as a
   * multiple of the threshold for a single weak term.
   */
  private static final int WEAK_TERMS_TOGETHER = 10;

  private static final int SWEEPS_AFTER_A_PAIR = 2;
  private static final int MOST_LABELS_JUDGED = 2000;

  /**
   * What the model learns from.
   *
   * @param inputs rows of positive weight, of which only X and the weight are used
   * @param realRows the number of inputs that come from the table. They come first, and the
   *     remaining inputs are synthetic.
   * @param predictions what the model should give for each input, as a predictor's outputs
   * @param labeled the labeled rows. The model's error on them sets the size below which an effect
   *     is dropped.
   */
  public record Lesson(
      List<Example> inputs, int realRows, List<double[]> predictions, List<Example> labeled) {}

  public Predictor fit(Lesson lesson, Budget budget) {
    List<RowVector> rows = lesson.inputs.stream().map(Example::x).toList();
    double meanWeight = lesson.inputs.stream().mapToDouble(Example::weight).average().orElse(1);
    Backfitting model =
        new Backfitting(
            Matrices.transpose(
                lesson.predictions.stream().map(task::targets).toArray(double[][]::new),
                task.targetCount()),
            lesson.inputs.stream().mapToDouble(row -> row.weight() / meanWeight).toArray(),
            task.usesLogOdds());
    CandidateTerms candidates =
        new CandidateTerms(layout, constraints, rows, lesson.realRows, model.outputs());
    candidates.terms.forEach(model::add);
    for (double step : FIRST_STEPS) {
      model.sweep(step);
    }
    int sweeps = budget.choose(5, 10, 20);
    sweep(model, sweeps);

    double deviance = deviance(predictor(model), lesson.labeled);
    Map<TermFit, Double> importances = importances(model);
    dropWeakTerms(model, LEAST_SHARE * deviance);
    PairSearch search = new PairSearch(strongest(candidates.sides, importances), lesson.realRows);
    for (int pairs = 0; pairs < maxPairs; pairs++) {
      Optional<TermFit> pair = search.next(model, LEAST_SHARE_OF_A_PAIR * deviance);
      if (pair.isEmpty()) {
        break;
      }
      model.add(pair.get());
      sweep(model, SWEEPS_AFTER_A_PAIR);
    }
    // A constraint or a later pair may have made an earlier term redundant.
    dropWeakTerms(model, LEAST_SHARE * deviance);
    sweep(model, sweeps);
    return predictor(model);
  }

  private static void sweep(Backfitting model, int times) {
    for (int done = 0; done < times; done++) {
      model.sweep(1);
    }
  }

  private static Map<TermFit, Double> importances(Backfitting model) {
    double[] values = model.importances();
    List<TermFit> terms = model.terms();
    Map<TermFit, Double> byTerm = new HashMap<>();
    IntStream.range(0, values.length).forEach(t -> byTerm.put(terms.get(t), values[t]));
    return byTerm;
  }

  /**
   * Drops the weakest terms. Thousands of tiny effects can add up to a large one, so together the
   * dropped terms may explain only a bounded amount.
   */
  private static void dropWeakTerms(Backfitting model, double least) {
    Map<TermFit, Double> importances = importances(model);
    List<TermFit> weakestFirst = new ArrayList<>(model.terms());
    weakestFirst.sort(Comparator.comparingDouble(term -> importances.getOrDefault(term, 0.0)));
    double allowance = WEAK_TERMS_TOGETHER * least;
    for (TermFit term : weakestFirst) {
      double importance = importances.getOrDefault(term, 0.0);
      allowance -= importance;
      if (importance <= least && allowance >= 0) {
        model.remove(term);
      }
    }
  }

  private static List<BinnedInput> strongest(
      List<BinnedInput> sides, Map<TermFit, Double> importances) {
    return sides.stream()
        .sorted(Comparator.comparingDouble(side -> -importances.getOrDefault(side.term(), 0.0)))
        .limit(PAIRED_INPUTS)
        .toList();
  }

  private Predictor predictor(Backfitting model) {
    List<AdditivePredictor> functions = model.functions(layout.xSize());
    return task.usesLogOdds() ? new AdditiveClassifier(functions) : functions.get(0);
  }

  /** The mean squared error on labeled rows, or for classes twice the mean log loss. */
  private double deviance(Predictor model, List<Example> labeled) {
    double sum = 0;
    double weight = 0;
    for (Example row : labeled.subList(0, Math.min(labeled.size(), MOST_LABELS_JUDGED))) {
      double[] outputs = model.predict(row.x());
      sum +=
          row.weight()
              * (task.usesLogOdds()
                  ? -2 * Math.log(Math.max(1e-6, outputs[(int) row.label()]))
                  : task.squaredError(outputs, row.label()));
      weight += row.weight();
    }
    return weight > 0 ? sum / weight : 0;
  }
}
