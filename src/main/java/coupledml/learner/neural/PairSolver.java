package coupledml.learner.neural;

import coupledml.engine.data.Example;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Phase;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Fits one candidate's networks with L-BFGS. A coupled pair starts from the Two-Stage solution, and
 * is then trained jointly.
 *
 * @param labeled the total weight of the labeled rows, which scales the networks' steps
 * @param unlabeled the total weight of the unlabeled rows, which does so too
 */
record PairSolver(NetworkPair pair, double labeled, double unlabeled, long seed)
    implements Serializable {
  private static final int WARM_UP_SHARE = 4;

  /** Training rows, as a source of the gradient without its penalties. */
  interface Rows {
    double[] gradient(LossWeights terms, Phase phase, double[] parameters);
  }

  Rows over(List<Example> examples) {
    List<ColumnBlock> blocks = pair.blocks(examples);
    return (terms, phase, parameters) -> pair.gradient(blocks.iterator(), terms, phase, parameters);
  }

  QuasiNewton.Result solve(Rows rows, LossWeights terms, Iteration iteration) {
    double[] start = new double[pair.g(terms).end()];
    pair.f().initialise(start, Hashes.of(seed, 0));
    pair.g(terms).initialise(start, Hashes.of(seed, 1));
    if (!terms.hasTeacher()) {
      return solve(rows, terms, Phase.STUDENT, start, iteration);
    }
    QuasiNewton.Result teacher = solve(rows, terms, Phase.TEACHER, start, iteration);
    if (terms.feedback() == 0) {
      return solve(rows, terms, Phase.STUDENT, teacher.point(), iteration).after(teacher);
    }
    QuasiNewton.Result student =
        solve(
            rows,
            terms,
            Phase.STUDENT,
            teacher.point(),
            new Iteration(Math.min(50, 1 + iteration.maxIter() / WARM_UP_SHARE), iteration.tol()));
    QuasiNewton.Result joint = solve(rows, terms, Phase.JOINT, student.point(), iteration);
    return new QuasiNewton.Result(
        joint.point(), joint.stop(), teacher.passes() + student.passes() + joint.passes());
  }

  private QuasiNewton.Result solve(
      Rows rows, LossWeights all, Phase phase, double[] start, Iteration iteration) {
    LossWeights terms = phase.restrict(all);
    double ofF =
        phase.movesF()
            ? 1 / Math.sqrt(labeled + terms.softUnlabeled() * unlabeled + terms.alphaF())
            : 0;
    double ofG =
        phase.movesG()
            ? 1
                / Math.sqrt(
                    Math.max(
                        1e-12,
                        terms.lambda() * labeled + terms.feedback() * unlabeled + terms.alphaG()))
            : 0;
    int boundary = pair.f().end();
    UnaryOperator<double[]> scale =
        vector ->
            IntStream.range(0, vector.length)
                .mapToDouble(i -> vector[i] * (i < boundary ? ofF : ofG))
                .toArray();
    UnaryOperator<double[]> parametersAt =
        step -> {
          double[] parameters = scale.apply(step);
          Blas.addScaled(parameters, 1, start, 0, start.length);
          return parameters;
        };
    UnaryOperator<double[]> field =
        step -> {
          double[] parameters = parametersAt.apply(step);
          double[] gradient = rows.gradient(terms, phase, parameters);
          pair.f().addPenalty(parameters, terms.alphaF(), gradient);
          pair.g(terms).addPenalty(parameters, terms.alphaG(), gradient);
          return scale.apply(gradient);
        };
    QuasiNewton.Result result =
        QuasiNewton.solve(
            field, start.length, gradient -> Blas.maxAbs(scale.apply(gradient)), iteration);
    return new QuasiNewton.Result(
        parametersAt.apply(result.point()), result.stop(), result.passes());
  }
}
