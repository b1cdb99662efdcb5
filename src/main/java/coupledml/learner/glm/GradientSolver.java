package coupledml.learner.glm;

import coupledml.engine.data.Example;
import coupledml.engine.select.LossWeights;
import coupledml.math.Blas;
import coupledml.math.ColumnStats;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Solves the equations of one training set from gradients alone. The starting point and the scale
 * of the tolerance come from that set's own labels.
 */
final class GradientSolver {
  private final Design design;
  private final Function<Query, double[]> equations;
  private final ColumnStats labels;
  private final Preconditioner.Curvatures curvatures;

  /**
   * Creates a solver.
   *
   * @param squares each column's curvature under the squared error, which is rescaled here for
   *     classes
   */
  GradientSolver(
      Design design,
      Preconditioner.Curvatures squares,
      List<Example> labeled,
      Function<Query, double[]> equations) {
    this.design = design;
    this.equations = equations;
    this.labels = Example.labels(labeled);
    // The mean curvature of the loss is 1 for the squared error. For classes it is p(1 − p), with
    // each class's share of the labels as p.
    double purity =
        labeled.stream()
            .collect(Collectors.groupingBy(Example::label, TreeMap::new, Collectors.counting()))
            .values()
            .stream()
            .mapToDouble(count -> Math.pow((double) count / labeled.size(), 2))
            .sum();
    double curvature =
        design.link().isIdentity()
            ? 1
            : Math.max(1e-3, 1 - purity) / Math.max(2, design.link().scores());
    UnaryOperator<double[]> scaled =
        sums -> Arrays.stream(sums).map(sum -> curvature * sum).toArray();
    this.curvatures =
        new Preconditioner.Curvatures(
            scaled.apply(squares.labeled()), scaled.apply(squares.unlabeled()));
  }

  double[] origin() {
    double[] point = new double[design.unknowns()];
    if (design.link().isIdentity()) {
      point[design.betaAt(0)] = labels.mean(0);
      point[design.gammaAt(0)] = labels.mean(0);
    }
    return point;
  }

  QuasiNewton.Result solve(LossWeights terms, double[] start, Iteration limits) {
    if (terms.feedback() > 0 || terms.lambda() == 0) {
      return solve(terms, terms.feedback() > 0 ? Phase.JOINT : Phase.STUDENT, start, limits);
    }
    QuasiNewton.Result teacher = solve(terms, Phase.TEACHER, start, limits);
    return solve(terms, Phase.STUDENT, teacher.point(), limits).after(teacher);
  }

  QuasiNewton.Result solve(LossWeights all, Phase phase, double[] start, Iteration limits) {
    LossWeights terms = phase.restrict(all);
    double unit = design.link().isIdentity() ? labels.scale(0) : 1;
    Preconditioner coordinates = new Preconditioner(design, curvatures, terms, phase);
    UnaryOperator<double[]> unknowns =
        step -> {
          double[] point = coordinates.toUnknowns(step);
          Blas.addScaled(point, 1, start, 0, point.length);
          return point;
        };
    UnaryOperator<double[]> field =
        step ->
            coordinates.fromResidual(
                equations.apply(new Query(terms, unknowns.apply(step), false)));
    ToDoubleFunction<double[]> distance =
        gradient -> Blas.maxAbs(coordinates.toUnknowns(gradient)) / unit;
    QuasiNewton.Result result =
        design.link().isIdentity()
            ? QuasiNewton.solveQuadratic(field, start.length, distance, limits)
            : QuasiNewton.solve(field, start.length, distance, limits);
    return new QuasiNewton.Result(unknowns.apply(result.point()), result.stop(), result.passes());
  }
}
