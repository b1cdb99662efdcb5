package coupledml.learner.linear;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.math.Matrices;
import coupledml.model.encoding.Numbers;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The constrained form of the objective, in which g's mean squared error on the labeled rows must
 * be at most ν. That error falls as λ rises, so the λ that meets the bound can be found by a root
 * search over log λ.
 */
final class Constraint {
  static final String NU = "nu";
  private static final double LOG_RANGE = 30;

  private Constraint() {}

  static void requireReachable(Grams grams, double nu) {
    double least = grams.teacherError(Matrices.ridge(grams.paired(), 0, grams.pairedTarget()));
    if (nu < least) {
      throw BadInputException.of(
          "%s is %s, but the lowest mean squared error that the teacher can reach on the labeled"
              + " rows is %.6g. Give at least that.",
          Option.NU.withParam(), Numbers.format(nu), least);
    }
  }

  /**
   * Returns the λ at which g's error equals ν. That is 0 if the bound holds anyway, and the largest
   * λ of the search if a fold's rows cannot meet the bound.
   */
  static double lambdaFor(Grams grams, double nu, double alphaF, double alphaG) {
    if (!(grams.paired()[0][0] > 0)) {
      return 0;
    }
    UnivariateFunction excess =
        logLambda -> {
          CoupledSystem system = new CoupledSystem(grams, Math.exp(logLambda), alphaG);
          return grams.teacherError(system.teacher(system.student(alphaF))) - nu;
        };
    double middle = Math.log(grams.unlabeled()[0][0] / grams.paired()[0][0]);
    if (excess.value(middle - LOG_RANGE) <= 0) {
      return 0;
    }
    if (excess.value(middle + LOG_RANGE) >= 0) {
      return Math.exp(middle + LOG_RANGE);
    }
    return Math.exp(
        new BrentSolver(1e-15, 1e-13, 0)
            .solve(1000, excess, middle - LOG_RANGE, middle + LOG_RANGE));
  }
}
