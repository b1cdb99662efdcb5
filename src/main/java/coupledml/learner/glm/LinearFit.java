package coupledml.learner.glm;

import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Weighted;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Describes a blend of linear or logistic candidates for the summary. */
public final class LinearFit {
  // The summary lists the coefficients of at most this many features. Those of a wider model can be
  // read from its predictor.
  private static final int MOST_DESCRIBED = 4096;

  private LinearFit() {}

  /**
   * Builds the fit.
   *
   * @param teacher g, which is reported only when a single coupled candidate was chosen
   */
  public static Learner.Fit of(
      Predictor predictor,
      List<LinearPredictor> f,
      Supplier<List<LinearPredictor>> teacher,
      List<Weighted> chosen,
      DataProfile<?> profile,
      Map<String, Object> moreDetails,
      List<Finding> warnings) {
    Layout layout = profile.layout();
    Map<String, Object> details = new LinkedHashMap<>();
    if (layout.xSize() + layout.wSize() <= MOST_DESCRIBED) {
      details.put("f", describe(f, layout.featureNames()));
      if (chosen.size() == 1 && chosen.get(0).candidate().lambda() != null) {
        details.put(
            "g",
            describe(
                teacher.get(),
                Stream.concat(
                        layout.featureNames().stream(), layout.shownPrivilegedNames().stream())
                    .toList()));
      }
    }
    details.putAll(moreDetails);
    double[] reliance = new double[layout.xSize()];
    Arrays.setAll(
        reliance,
        j ->
            Math.sqrt(profile.features().variance(j))
                * (f.size() == 1
                    ? f.get(0).coefficients()[j]
                    : Math.sqrt(
                        f.stream()
                            .mapToDouble(logit -> Math.pow(logit.coefficients()[j], 2))
                            .sum())));
    String moved =
        !(predictor instanceof Classifier)
            ? "the prediction moves"
            : f.size() == 1 ? "the log odds move" : "the logits move";
    return new Learner.Fit(
        predictor,
        chosen,
        Learner.byFeature(reliance, layout),
        "A column's importance is how far "
            + moved
            + " when that column rises by one standard deviation.",
        details,
        warnings);
  }

  private static Object describe(List<LinearPredictor> functions, List<String> names) {
    return functions.size() == 1
        ? functions.get(0).describe(names)
        : functions.stream().map(function -> function.describe(names)).toList();
  }
}
