package coupledml.learner.logistic;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Split;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.Equations;
import coupledml.learner.glm.Query;
import coupledml.learner.glm.RowBlock;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.LuFactor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The logistic equations over the samples on the driver. The labeled and the unlabeled sample are
 * each reweighted to stand for all rows of their kind.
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
            .mapToObj(fold -> design.pack(sample.rowsIn(fold)))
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

  /**
   * Returns the logits of each split's scored rows. A fold's fit is approximated by one Newton step
   * from {@code solution}, on the equations without the fold's rows.
   */
  List<double[]> logits(LossWeights terms, double[] solution, List<Split> splits) {
    Query query = new Query(terms, solution, true);
    Equations total = null;
    List<double[]> logits = new ArrayList<>();
    for (Split split : splits) {
      double[] moved = solution.clone();
      if (split.fold() != Loss.ALL_FOLDS) {
        total = total == null ? Equations.over(all, design, query) : total;
        Equations rest =
            total
                .plus(-1, Equations.over(folds.get(split.fold()), design, query))
                .penalised(design, query);
        Blas.addScaled(
            moved,
            -1,
            new LuFactor(requireNonNull(rest.jacobian())).solve(rest.residual()),
            0,
            moved.length);
      }
      logits.add(split.score(design.student(moved)));
    }
    return logits;
  }
}
