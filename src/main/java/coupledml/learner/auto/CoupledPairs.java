package coupledml.learner.auto;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.RidgeGrid;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.Compression;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.View;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Link;
import coupledml.learner.linear.RidgePairs;
import coupledml.learner.logistic.LogisticPairs;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The paper's coupled linear or logistic models, as a set of base models. Each g can join the
 * teacher, and its f can join the final blend.
 */
record CoupledPairs(
    String name,
    Pairs pairs,
    List<Candidate> candidates,
    int mostLabels,
    List<Compression.Shape> sides)
    implements BaseModelSet {
  /**
   * The size of the problem that is solved in every fold, and the values of nλ/m that are tried. A
   * logistic model takes Newton steps over the rows, so it costs far more than a ridge regression
   * and has tighter limits.
   */
  private record Limits(int unlabeledRows, int labels, int unknowns, List<Double> lambdaShares) {
    static Limits of(Task.Objective objective) {
      return switch (objective) {
        case SQUARED_ERROR -> new Limits(20_000, Integer.MAX_VALUE, 1200, List.of(0.3, 3.0));
        case CROSS_ENTROPY -> new Limits(800, 20_000, 600, List.of(3.0));
      };
    }
  }

  interface Pairs extends Serializable {
    List<List<Predictor>> fit(List<Example> labeled, List<Candidate> candidates);
  }

  /**
   * Returns the set, or empty if no labeled row has W or the equations are too large to solve in
   * every fold.
   */
  static Optional<BaseModelSet> of(SampleRows compressed, Problem problem) {
    SampleRows rows = compressed.map(problem::narrow);
    Layout layout = problem.narrowLayout();
    Link link = Link.of(problem.task());
    Limits limits = Limits.of(problem.task().objective());
    if (rows.labeled().rows().stream().allMatch(row -> row.w() == null)
        || Design.unknowns(layout, problem.task().outputs()) > limits.unknowns()) {
      return Optional.empty();
    }
    List<Example> unlabeled =
        rows.unlabeled().stream()
            .filter(View.X_AND_W::covers)
            .limit(limits.unlabeledRows())
            .toList();
    // The labels are zeroed before the scales and the grid are computed, so that no held-out label
    // can influence them.
    DataProfile<?> profile =
        DataProfile.of(
            Stream.concat(
                    rows.labeled().rows().stream()
                        .map(row -> new Example(row.x(), row.w(), 0, row.weight(), 0)),
                    unlabeled.stream())
                .toList(),
            layout,
            UnlabeledSample.plan(new Folding(0, false, 0), 0));
    RidgeGrid grid = new RidgeGrid(limits.lambdaShares(), List.of(3.0), List.of(3.0), List.of());
    return Optional.of(
        new CoupledPairs(
            link.isIdentity() ? "coupled linear" : "coupled logistic",
            link.isIdentity()
                ? RidgePairs.of(profile, unlabeled)::fit
                : new LogisticPairs(new Design(profile, link, true, false), unlabeled)::fit,
            grid.candidates(Method.COUPLED, Options.DEFAULT, profile),
            limits.labels(),
            problem.sides(View.X_AND_W)));
  }

  @Override
  public List<BaseModel> fit(List<Example> all) {
    List<Example> labeled =
        all.stream().limit(mostLabels).map(row -> Compression.narrow(row, sides)).toList();
    return labeled.stream().allMatch(row -> row.w() == null)
        ? List.of()
        : pairs.fit(labeled, candidates).stream()
            .map(
                pair ->
                    new BaseModel(
                        name,
                        Family.LINEAR,
                        View.X_AND_W,
                        Compression.narrowing(sides).before(pair.get(1)),
                        Compression.narrowing(sides.subList(0, 1)).before(pair.get(0)),
                        false))
            .toList();
  }
}
