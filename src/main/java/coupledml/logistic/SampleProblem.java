package coupledml.logistic;

import static java.util.Objects.requireNonNull;

import coupledml.math.Kernels;
import coupledml.math.LuFactor;
import coupledml.select.CrossValidation;
import coupledml.select.Terms;
import coupledml.solve.Design;
import coupledml.solve.Equations;
import coupledml.solve.Iteration;
import coupledml.solve.Probe;
import coupledml.solve.RowBlock;
import coupledml.views.LabeledSample;
import coupledml.views.SampleRows;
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

  Newton solve(Terms terms, double[] start, Iteration iteration) {
    Newton newton = new Newton(design, terms, start, null, SLOWEST_SHRINK, iteration);
    Newton.run(List.of(newton), probes -> Equations.over(all.iterator(), design, probes));
    return newton;
  }

  Equations at(Probe probe) {
    return Equations.over(all, design, probe).penalised(design, probe);
  }

  /** Each fold's logits after one Newton step from the full fit, with the fold's rows removed. */
  List<double[]> heldOutLogits(Terms terms, double[] solution, CrossValidation validation) {
    Probe probe = new Probe(terms, solution, true);
    Equations total = Equations.over(all, design, probe);
    List<double[]> logits = new ArrayList<>();
    for (int fold : validation.folds()) {
      Equations rest =
          total.plus(-1, Equations.over(folds.get(fold), design, probe)).penalised(design, probe);
      double[] moved = solution.clone();
      Kernels.addScaled(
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
