package coupledml.solve;

import coupledml.model.predictor.ForeignPredictor;
import coupledml.select.Candidate;
import coupledml.select.HeldOutScores;
import coupledml.select.Learner;
import coupledml.select.Method;
import coupledml.select.Options;
import coupledml.select.Weighted;
import coupledml.views.SparkCells;
import coupledml.views.Survey;
import coupledml.views.Views;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Row;

/**
 * Coupled Training over any two Spark regressors. Every candidate and fold is a series of real
 * fits, so selection runs on the driver's samples with few rounds; the chosen candidates use all
 * rows.
 */
public final class RegressorPairLearner extends Learner {
  private static final List<Double> SHARES = List.of(0.3, 3.0);
  private static final int SELECTION_ROUNDS = 3;

  private final Views views;
  private final Survey<UnlabeledSample> survey;
  private final Options options;
  private final Estimator<?> student;
  private final Estimator<?> teacher;
  private final Iteration iteration;
  private final List<Model<?>> models = new ArrayList<>();

  public RegressorPairLearner(
      Views views,
      Survey<UnlabeledSample> survey,
      Options options,
      Estimator<?> student,
      Estimator<?> teacher,
      Iteration iteration) {
    super("regressor", survey, false);
    this.views = views;
    this.survey = survey;
    this.options = options;
    this.student = student;
    this.teacher = teacher;
    this.iteration = iteration;
  }

  /** The fitted f of each chosen candidate, after {@link #fit}. */
  public List<Model<?>> models() {
    return List.copyOf(models);
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return Alternation.candidates(method, options, survey, SHARES);
  }

  @Override
  public HeldOutScores validate(List<Candidate> candidates) {
    return validate(candidates, SampleRows.of(survey, sample, Integer.MAX_VALUE));
  }

  private HeldOutScores validate(List<Candidate> candidates, SampleRows rows) {
    Iteration brief =
        new Iteration(Math.min(SELECTION_ROUNDS, iteration.maxIter()), iteration.tol());
    double[][] scores = new double[candidates.size()][sample.size()];
    for (int fold = 0; fold < sample.folds(); fold++) {
      int[] heldOut = sample.inFold(fold);
      try (FrameRows training = FrameRows.of(views.session(), rows.without(fold));
          FrameRows test =
              FrameRows.of(
                  views.session(), Arrays.stream(heldOut).mapToObj(sample.rows()::get).toList())) {
        for (int c = 0; c < scores.length && heldOut.length > 0; c++) {
          Terms terms = Terms.of(candidates.get(c)).orLabeledOnly(rows.labeled().outsideFold(fold));
          Model<?> f =
              Alternation.run(new FrameSides(training, student, teacher, terms), terms, brief)
                  .student();
          List<Row> predictions =
              FrameSides.predict(f, test.frame(), SparkCells.column(FrameRows.X), "f")
                  .select("f")
                  .collectAsList();
          for (int i = 0; i < heldOut.length; i++) {
            scores[c][heldOut[i]] = predictions.get(i).getDouble(0);
          }
        }
      }
    }
    return new HeldOutScores(scores);
  }

  @Override
  public HeldOutScores validatePlacebo(List<Candidate> candidates) {
    return validate(
        candidates,
        SampleRows.of(survey, sample, Integer.MAX_VALUE).withShuffledW(survey.folding().seed()));
  }

  @Override
  public List<Candidate> placeboCandidates(List<Candidate> competing, List<Weighted> chosen) {
    return Alternation.chosenOrLabeledOnly(competing, chosen);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    List<Alternation.Result<Model<?>>> results;
    try (FrameRows rows = FrameRows.of(views, survey)) {
      results =
          chosen.stream()
              .map(part -> Terms.of(part.candidate()))
              .map(
                  terms ->
                      Alternation.run(
                          new FrameSides(rows, student, teacher, terms), terms, iteration))
              .toList();
    }
    results.forEach(result -> models.add(result.student()));
    return new Fit(
        new ForeignPredictor(survey.layout().xSize()),
        chosen,
        new double[0],
        "",
        Map.of("rounds", results.stream().map(Alternation.Result::describe).toList()),
        Alternation.warnings(results, iteration));
  }
}
