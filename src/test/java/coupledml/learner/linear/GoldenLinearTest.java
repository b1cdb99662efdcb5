package coupledml.learner.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import coupledml.BadInputException;
import coupledml.engine.data.Example;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.model.Summary;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class GoldenLinearTest {
  private static final List<Example> ROWS = Golden.examples("y");

  private static void assertMatches(double[] actual, JsonElement expected, String key) {
    assertThat(actual).containsExactly(Golden.numbers(expected, key), within(1e-8));
  }

  @Test
  void coupled() {
    for (JsonElement expected : Golden.expected("linear").getAsJsonArray()) {
      Summary summary =
          LinearFits.train(
                  ROWS,
                  LinearFits.fixed(
                      Method.COUPLED, Golden.number(expected, "lambda"), 2.0, 0.5, false),
                  10,
                  null)
              .summary();
      assertMatches(LinearFits.part(summary, "f"), expected, "f");
      assertMatches(LinearFits.part(summary, "g"), expected, "g");
    }
  }

  @Test
  void baselines() {
    assertMatches(
        LinearFits.solve(ROWS, LinearFits.fixed(Method.LABELED_ONLY, null, 2.0, null, false)),
        Golden.expected("labeledOnly"),
        "f");
    assertMatches(
        LinearFits.solve(ROWS, LinearFits.fixed(Method.TWO_STAGE, null, 2.0, 0.5, false)),
        Golden.expected("twoStage"),
        "f");
    assertMatches(
        LinearFits.solve(
            ROWS,
            new Options(
                Method.DISTILLATION,
                true,
                List.of(),
                2.0,
                0.5,
                false,
                new Options.Distillation("W", 0.25, 0.5))),
        Golden.expected("distillation"),
        "f");
  }

  private static Summary constrained(double nu) {
    return LinearFits.train(ROWS, LinearFits.fixed(Method.COUPLED, null, 2.0, 0.5, false), 10, nu)
        .summary();
  }

  @Test
  void constrained() {
    Summary summary = constrained(2);
    assertMatches(LinearFits.part(summary, "f"), Golden.expected("constrained"), "f");
    assertThat(summary.chosen().get(0).lambda())
        .isCloseTo(Golden.number(Golden.expected("constrained"), "lambda"), within(1e-8));
  }

  @Test
  void aSlackBoundGivesLambdaZeroAndAnUnreachableOneNamesTheLeastError() {
    assertThat(constrained(1000).chosen().get(0).lambda()).isZero();
    org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression peer =
        new org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression();
    List<Example> labeled = ROWS.subList(0, 40);
    peer.newSampleData(
        labeled.stream().mapToDouble(Example::label).toArray(),
        labeled.stream()
            .map(
                row ->
                    DoubleStream.concat(
                            Arrays.stream(row.x().values()), Arrays.stream(row.w().values()))
                        .toArray())
            .toArray(double[][]::new));
    assertThatThrownBy(() -> constrained(0.01))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(
            String.format(Locale.ROOT, "%.6g", peer.calculateResidualSumOfSquares() / 40));
  }
}
