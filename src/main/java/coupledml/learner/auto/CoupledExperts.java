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
import coupledml.engine.stack.Compression;
import coupledml.engine.stack.Expert;
import coupledml.engine.stack.ExpertSet;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.View;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Link;
import coupledml.learner.linear.RidgePairs;
import coupledml.learner.logistic.LogisticPairs;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The paper's linear or logistic pairs as experts: g joins the teacher, and its f the students. */
record CoupledExperts(
    Pairs pairs, List<Candidate> candidates, int mostLabels, List<Compression.Shape> sides)
    implements ExpertSet {
  private static final int RIDGE_ROWS = 20_000;
  private static final int LOGISTIC_ROWS = 800;
  private static final int LOGISTIC_LABELS = 20_000;
  private static final int RIDGE_UNKNOWNS = 1200;
  private static final int LOGISTIC_UNKNOWNS = 600;

  interface Pairs extends Serializable {
    List<List<Predictor>> fit(List<Example> labeled, List<Candidate> candidates);
  }

  /** None where the equations are too large to solve in every fold. */
  static Optional<ExpertSet> of(SampleRows compressed, Problem problem) {
    SampleRows rows = compressed.map(problem::narrow);
    Layout layout = problem.narrowLayout();
    int classes = problem.classes();
    if (rows.labeled().rows().stream().allMatch(row -> row.w() == null)
        || Design.unknowns(layout, classes) > (classes == 0 ? RIDGE_UNKNOWNS : LOGISTIC_UNKNOWNS)) {
      return Optional.empty();
    }
    List<Example> unlabeled =
        rows.unlabeled().stream()
            .filter(View.X_AND_W::covers)
            .limit(classes == 0 ? RIDGE_ROWS : LOGISTIC_ROWS)
            .toList();
    // The scales and the grid come from rows without their labels, so that no fold's can leak.
    DataProfile<?> profile =
        DataProfile.of(
            Stream.concat(
                    rows.labeled().rows().stream()
                        .map(row -> new Example(row.x(), row.w(), 0, row.weight(), 0)),
                    unlabeled.stream())
                .toList(),
            layout,
            UnlabeledSample.plan(new Folding(0, false, 0), 0));
    RidgeGrid grid =
        new RidgeGrid(
            classes == 0 ? List.of(0.3, 3.0) : List.of(3.0), List.of(3.0), List.of(3.0), List.of());
    return Optional.of(
        new CoupledExperts(
            classes == 0
                ? RidgePairs.of(profile, unlabeled)::fit
                : new LogisticPairs(
                        new Design(profile, Link.ofClasses(classes), true, false), unlabeled)
                    ::fit,
            grid.candidates(Method.COUPLED, Options.DEFAULT, profile),
            classes == 0 ? Integer.MAX_VALUE : LOGISTIC_LABELS,
            problem.sides(View.X_AND_W)));
  }

  @Override
  public List<Expert> fit(List<Example> all) {
    List<Example> labeled =
        all.stream().limit(mostLabels).map(row -> Compression.narrow(row, sides)).toList();
    return labeled.stream().allMatch(row -> row.w() == null)
        ? List.of()
        : pairs.fit(labeled, candidates).stream()
            .map(
                pair ->
                    new Expert(
                        pair.get(0) instanceof Classifier ? "coupled logistic" : "coupled linear",
                        Family.LINEAR,
                        View.X_AND_W,
                        Compression.beforeNarrow(sides, pair.get(1)),
                        Compression.beforeNarrow(sides.subList(0, 1), pair.get(0)),
                        false))
            .toList();
  }
}
