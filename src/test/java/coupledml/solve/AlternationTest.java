package coupledml.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class AlternationTest {

  private static Alternation.Result<Integer> run(int maxIter, double... disagreements) {
    Alternation.Sides<Integer> counting =
        new Alternation.Sides<>() {
          @Override
          public Integer fitStudent(Integer teacher) {
            return teacher == null ? 0 : teacher;
          }

          @Override
          public Integer fitTeacher(Integer student) {
            return student + 1;
          }

          @Override
          public double disagreement(Integer student, Integer teacher) {
            return disagreements[student - 1];
          }
        };
    return Alternation.run(
        counting, new Terms(0, 1, 1, 1, 0, 0, true), new Iteration(maxIter, 0.01));
  }

  @Test
  void stopsAfterTwoRoundsWithoutProgressOrSaysThatItRanOut() {
    assertThat(run(15, 8, 4, 4, 2, 1.99, 2.5, 1))
        .isEqualTo(new Alternation.Result<>(6, List.of(8.0, 4.0, 4.0, 2.0, 1.99, 2.5), true));
    assertThat(Alternation.warnings(List.of(run(2, 8, 4, 2)), new Iteration(2, 0.01)))
        .singleElement()
        .asString()
        .contains("maxIter (2)");
  }
}
