package coupledml.learner.mllib;

import coupledml.cluster.SparkCells;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.FrameRows;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Alternation;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.Split;
import coupledml.engine.select.Weighted;
import coupledml.math.Iteration;
import coupledml.model.predictor.ForeignPredictor;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;

/**
 * Coupled Training of any two Spark regressors. Every candidate and fold takes a series of real
 * fits, so selection runs on the driver's samples with few rounds. Only the chosen candidates are
 * fitted on all rows.
 */
public final class RegressorPairLearner extends Learner {
  private static final List<Double> SHARES = List.of(0.3, 3.0);
  private static final int SELECTION_ROUNDS = 3;

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final Estimator<?> student;
  private final Estimator<?> teacher;
  private final Iteration iteration;
  private final Consumer<Model<?>> shipped;

  /**
   * Creates the learner.
   *
   * @param shipped receives the fitted f of each chosen candidate, because a predictor cannot hold
   *     a Spark model
   */
  public RegressorPairLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      Options options,
      Estimator<?> student,
      Estimator<?> teacher,
      Iteration iteration,
      Consumer<Model<?>> shipped) {
    super("regressor", profile, false);
    this.data = data;
    this.profile = profile;
    this.options = options;
    this.student = student;
    this.teacher = teacher;
    this.iteration = iteration;
    this.shipped = shipped;
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return Alternation.candidates(method, options, profile, SHARES);
  }

  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(profile, sample, Integer.MAX_VALUE);
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    Iteration brief =
        new Iteration(Math.min(SELECTION_ROUNDS, iteration.maxIter()), iteration.tol());
    return Split.inTurn(
        splits,
        split -> {
          List<Example> kept = split.training();
          try (FrameRows training = FrameRows.of(data.session(), kept);
              FrameRows test =
                  FrameRows.of(
                      data.session(),
                      split.scored().stream()
                          .map(x -> new Example(x, null, Double.NaN, 1, 0))
                          .toList())) {
            return candidates.stream()
                .map(
                    candidate ->
                        FrameSide.alternate(
                                training,
                                student,
                                teacher,
                                LossWeights.of(candidate).orLabeledOnly(kept),
                                brief)
                            .student())
                .map(
                    f ->
                        FrameSide.predict(f, test.frame(), SparkCells.column(FrameRows.X), "f")
                            .select("f")
                            .collectAsList())
                .map(rows -> rows.stream().mapToDouble(row -> row.getDouble(0)).toArray())
                .toList();
          }
        });
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    List<? extends Alternation.Result<Model<?>, ?>> results;
    try (FrameRows rows = FrameRows.of(data, profile)) {
      results =
          chosen.stream()
              .map(
                  part ->
                      FrameSide.alternate(
                          rows, student, teacher, LossWeights.of(part.candidate()), iteration))
              .toList();
    }
    results.forEach(result -> shipped.accept(result.student()));
    return new Fit(
        new ForeignPredictor(
            profile.layout().xSize(), chosen.stream().mapToDouble(Weighted::weight).toArray()),
        chosen,
        List.of(),
        "",
        Map.of("rounds", results.stream().map(Alternation.Result::describe).toList()),
        Alternation.warnings(results, iteration));
  }
}
