package coupledml.testing;

import coupledml.linear.LinearLearner;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.select.Method;
import coupledml.select.Options;
import coupledml.select.Training;
import coupledml.solve.MomentTally;
import coupledml.views.Example;
import coupledml.views.Folding;
import coupledml.views.Layout;
import coupledml.views.Survey;
import coupledml.views.SurveyPlan;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Trains the linear learner without Spark. */
public final class LinearFits {
  private LinearFits() {}

  public static Options fixed(
      Method method, Double lambda, Double alphaF, Double alphaG, boolean standardize) {
    return new Options(
        method,
        true,
        lambda == null ? List.of() : List.of(lambda),
        alphaF,
        alphaG,
        standardize,
        Options.Distillation.TUNED);
  }

  public static Survey<MomentTally> survey(List<Example> rows, Folding folding, int sampleLimit) {
    Layout layout =
        Layout.numbered(
            rows.get(0).x().size(),
            rows.stream().filter(row -> row.w() != null).findFirst().orElseThrow().w().size());
    return Survey.of(
        rows,
        layout,
        new SurveyPlan<>(folding, sampleLimit, LinearLearner.plan(layout, folding).tallies()));
  }

  public static FittedStage train(List<Example> rows, Options options, int folds, Double nu) {
    Survey<MomentTally> survey = survey(rows, new Folding(folds, false, 0), 20_000);
    return Training.run(new LinearLearner(survey, options, nu), survey, options);
  }

  public static FittedStage tuned(List<Example> rows) {
    return train(rows, Options.DEFAULT, 10, null);
  }

  /** The intercept and coefficients of a fit with nothing to tune. */
  public static double[] solve(List<Example> rows, Options options) {
    return part(train(rows, options, 0, null).summary(), "f");
  }

  /** The intercept and coefficients of f or g. */
  public static double[] part(Summary summary, String name) {
    Map<?, ?> part = (Map<?, ?>) summary.details().get(name);
    return Stream.concat(
            Stream.of(part.get("intercept")), ((List<?>) part.get("coefficients")).stream())
        .mapToDouble(value -> (Double) value)
        .toArray();
  }
}
