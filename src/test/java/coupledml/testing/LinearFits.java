package coupledml.testing;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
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

  public static DataProfile<MomentAggregator> profile(
      List<Example> rows, Folding folding, int sampleLimit) {
    Layout layout =
        Layout.numbered(
            rows.get(0).x().size(),
            rows.stream().filter(row -> row.w() != null).findFirst().orElseThrow().w().size());
    return DataProfile.of(
        rows,
        layout,
        new ProfilePlan<>(folding, sampleLimit, LinearLearner.plan(layout, folding).aggregators()));
  }

  public static FittedStage train(List<Example> rows, Options options, int folds, Double nu) {
    DataProfile<MomentAggregator> profile = profile(rows, new Folding(folds, false, 0), 20_000);
    return Training.run(new LinearLearner(profile, options, nu), profile, options);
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
