package coupledml.engine.select;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.Iteration;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class AlternationTest {

  /**
   * Any family will do: this f is a text and this g a number, and both predict a count of rounds.
   */
  private record Counting<M>(IntFunction<M> model, double... disagreements)
      implements Alternation.Side<M, Integer> {
    @Override
    public M fit(Alternation.Targets<Integer> targets) {
      return model.apply(
          (targets.other() == null ? 0 : targets.other()) + (targets.teacher() ? 1 : 0));
    }

    @Override
    public Integer predict(M fitted) {
      return Integer.valueOf(fitted.toString());
    }

    @Override
    public double disagreement(Integer student, Integer teacher) {
      return disagreements[student - 1];
    }
  }

  private static Alternation.Result<String, Integer> run(int maxIter, double... disagreements) {
    return Alternation.run(
        new Counting<>(Integer::toString, disagreements),
        new Counting<>(round -> (long) round),
        LossWeights.coupled(1).withPenalties(0, 0),
        new Iteration(maxIter, 0.01));
  }

  @Test
  void stopsAfterTwoRoundsWithoutProgressOrSaysThatItRanOut() {
    assertThat(run(15, 8, 4, 4, 2, 1.99, 2.5, 1))
        .extracting("student", "disagreements", "settled")
        .containsExactly("6", List.of(8.0, 4.0, 4.0, 2.0, 1.99, 2.5), true);
    assertThat(Alternation.warnings(List.of(run(2, 8, 4, 2)), new Iteration(2, 0.01)))
        .singleElement()
        .asString()
        .contains("maxIter (2)");
  }
}
