package coupledml.learner.auto;

import coupledml.Finding;
import coupledml.engine.additive.AdditiveFitter;
import coupledml.engine.additive.Constraints;
import coupledml.engine.additive.Contradictions;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.stack.Budget;
import coupledml.model.encoding.Cells;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.Predictor;
import coupledml.model.report.Constraint;
import coupledml.model.report.ModelPart;
import coupledml.model.task.Task;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Fits an additive model that imitates the auto learner's blend. The blend has already weighed the
 * teacher against the labels, and its predictions have no noise, so every row of the table gives a
 * clean point for the curves.
 */
final class AdditiveStudent {
  private static final int MOST_ROWS_OF_A_KIND = 50_000;

  /**
   * A fold's model is judged by only a few labels, which could not detect what more rows would add.
   */
  private static final int MOST_ROWS_OF_A_KIND_IN_A_FOLD = 2500;

  /** A smaller table is filled up to this size with synthetic rows. */
  private static final int MIN_INPUTS = 3000;

  private final DataProfile<?> profile;
  private final Constraints constraints;
  private final AdditiveFitter fitter;
  private final long seed;

  AdditiveStudent(DataProfile<?> profile, Task task, AdditiveSettings settings, long seed) {
    this.profile = profile;
    this.constraints =
        new Constraints(profile.layout(), task, settings.increasing(), settings.decreasing());
    this.fitter = new AdditiveFitter(profile.layout(), task, constraints, settings.maxPairs());
    this.seed = seed;
  }

  /** Fits the additive model that is closest to the blend on the rows outside a fold. */
  Predictor copyOf(Predictor blend, SampleRows rows, int fold, Budget budget) {
    int most = budget.choose(MOST_ROWS_OF_A_KIND_IN_A_FOLD, MOST_ROWS_OF_A_KIND);
    List<Example> real =
        CopyInputs.realRows(profile, rows, fold, most, seed).stream()
            .filter(row -> row.weight() > 0)
            .toList();
    int missing = Math.max(0, MIN_INPUTS - real.size());
    double meanWeight = real.stream().mapToDouble(Example::weight).average().orElseThrow();
    List<Example> inputs =
        Stream.concat(
                real.stream(),
                SyntheticRows.from(real, profile.layout(), missing, seed).stream()
                    .map(row -> row.withWeight(meanWeight)))
            .toList();
    List<double[]> predictions = blend.predictEach(inputs.stream().map(Example::x).toList());
    return fitter.fit(
        new AdditiveFitter.Lesson(
            inputs, real.size(), predictions, rows.labeled().outsideFold(fold)),
        budget);
  }

  /**
   * Returns the outlier limits of the unconstrained columns. A fence replaces an outlier by a
   * typical value, which would break a monotone constraint. A constrained column needs no fence,
   * because its curve is constant beyond the outer knots.
   */
  List<Fence> fences() {
    return profile.featureFences().stream().filter(fence -> !isConstrained(fence)).toList();
  }

  private boolean isConstrained(Fence fence) {
    return constraints.features().contains(fence.column());
  }

  void describe(Map<String, Object> details) {
    ModelPart.STUDENT.put(details, List.of(new ModelPart(AdditiveSettings.NAME, 1)));
    if (!constraints.features().isEmpty()) {
      Constraint.SECTION.put(details, constraints.describe());
    }
  }

  List<Finding> warnings(Predictor model, SampleRows rows) {
    Stream<Finding> keptOutliers =
        profile.featureFences().stream()
            .filter(this::isConstrained)
            .map(
                fence ->
                    Finding.of(
                        "Column %s has outliers and a monotone constraint. Training replaced the"
                            + " outliers by a typical value, but in prediction that would break the"
                            + " constraint, so each is scored as the nearest end of the column's"
                            + " curve. If they are codes for a missing value, make those cells"
                            + " empty.",
                        Cells.quote(profile.layout().featureNames().get(fence.column()))));
    return Stream.concat(
            new Contradictions(constraints, fitter.task(), model, rows.labeled())
                .warnings().stream(),
            keptOutliers)
        .toList();
  }
}
