package coupledml.learner.logistic;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.CrossValidation;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Equations;
import coupledml.learner.glm.Query;
import coupledml.learner.glm.RowBlock;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.LuFactor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equations over the rows on the driver, each sample reweighted to stand for all of its kind.
 */
final class SampleProblem {
  private static final double SLOWEST_SHRINK = 0.25;

  private final Design design;

  private final List<List<RowBlock>> folds;
  private final List<RowBlock> all;

  SampleProblem(Design design, SampleRows rows) {
    this.design = design;
    LabeledSample sample = rows.labeled();
    this.folds =
        IntStream.range(0, sample.folds())
            .mapToObj(
                fold ->
                    design.pack(
                        Arrays.stream(sample.inFold(fold)).mapToObj(sample.rows()::get).toList()))
            .toList();
    this.all =
        Stream.concat(folds.stream().flatMap(List::stream), design.pack(rows.unlabeled()).stream())
            .toList();
  }

  Newton solve(LossWeights terms, double[] start, Iteration iteration) {
    Newton newton = new Newton(design, terms, start, null, SLOWEST_SHRINK, iteration);
    Newton.run(List.of(newton), queries -> Equations.over(all.iterator(), design, queries));
    return newton;
  }

  Equations at(Query query) {
    return Equations.over(all, design, query).penalised(design, query);
  }

  /** Each fold's logits after one Newton step from the full fit, with the fold's rows removed. */
  List<double[]> heldOutLogits(LossWeights terms, double[] solution, CrossValidation validation) {
    Query query = new Query(terms, solution, true);
    Equations total = Equations.over(all, design, query);
    List<double[]> logits = new ArrayList<>();
    for (int fold : validation.folds()) {
      Equations rest =
          total.plus(-1, Equations.over(folds.get(fold), design, query)).penalised(design, query);
      double[] moved = solution.clone();
      Blas.addScaled(
          moved,
          -1,
          new LuFactor(requireNonNull(rest.jacobian())).solve(rest.residual()),
          0,
          moved.length);
      logits.add(validation.score(fold, design.student(moved)));
    }
    return logits;
  }
}
