package coupledml.learner.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.learner.svm.SlackProgram.Constraint;
import coupledml.learner.svm.SlackProgram.Solution;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlackProgramTest {
  private static double[] signed(int label, double... x) {
    return DoubleStream.concat(DoubleStream.of(1), DoubleStream.of(x))
        .map(value -> label * value)
        .toArray();
  }

  private static double[] correcting(double privileged) {
    return new double[] {1, privileged};
  }

  private static void assertSolution(Solution found, double objective, double... decision) {
    assertThat(found.converged()).isTrue();
    assertThat(found.objective()).isCloseTo(objective, within(1e-7));
    assertThat(found.decision()).containsExactly(decision, within(1e-5));
  }

  @Test
  void costlySlacksGiveTheWidestMargin() {
    // The margins touch x = 1 and x = 3, so the decision is x − 2.
    List<Constraint> rows =
        List.of(
            new Constraint(signed(1, 3), null, 10),
            new Constraint(signed(1, 7), null, 10),
            new Constraint(signed(-1, 1), null, 10));
    assertSolution(SlackProgram.solve(rows, 1), 0.5, -2, 1);
  }

  /**
   * The rows at ±1 have φ = 1 and the slack w* + b* = 1 − w. The rows at ±4 have φ = 0 and the
   * slack b*. The optimum is w = 4C and w* = 2C/γ where that leaves b* ≥ 0. Otherwise b* is 0, and
   * w = (γ + 2C)/(γ + 1).
   */
  @ParameterizedTest
  @CsvSource({"0.1, 1, 0.4, 0.30", "0.1, 2, 0.4, 0.31", "0.25, 1, 0.75, 0.4375"})
  void theCorrectingFunctionSetsTheSlacks(
      double cost, double gamma, double slope, double objective) {
    List<Constraint> rows =
        List.of(
            new Constraint(signed(1, 1), correcting(1), cost),
            new Constraint(signed(-1, -1), correcting(1), cost),
            new Constraint(signed(1, 4), correcting(0), cost),
            new Constraint(signed(-1, -4), correcting(0), cost));
    assertSolution(SlackProgram.solve(rows, gamma), objective, 0, slope);
  }

  @Test
  void rowsWithAndWithoutPrivilegedValuesAgreeWithScipy() {
    List<Constraint> rows =
        List.of(
            new Constraint(signed(1, 1, 2), correcting(0.1), 1),
            new Constraint(signed(1, 2, 0.5), null, 2),
            new Constraint(signed(1, -0.5, 0.2), correcting(1), 0.5),
            new Constraint(signed(-1, -1, -1), correcting(0.2), 1),
            new Constraint(signed(-1, 0.5, -2), null, 1),
            new Constraint(signed(-1, 1, 0.8), correcting(1.5), 0.7));
    // These figures come from scipy.optimize.minimize, by SLSQP on the same primal.
    assertSolution(SlackProgram.solve(rows, 0.5), 2.58570766, -0.06264501, 0.38979118, 0.56612529);
  }
}
