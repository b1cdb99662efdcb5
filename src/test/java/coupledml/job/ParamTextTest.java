package coupledml.job;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.Spelling;
import coupledml.spark.CoupledEstimator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParamTextTest {
  @ParameterizedTest
  @CsvSource({
    "auto, students numFolds, lambdas alphaF alphaG teacherView softLabeledWeight"
        + " softUnlabeledWeight selection standardization maxPairs",
    "additive, maxPairs teachers, lambdas selection",
    "forest, lambdas numTrees, alphaF alphaG",
    "svm-plus, gamma, lambdas alphaF alphaG",
    "linear, lambdas alphaF selection, labelCol"
  })
  void anUnknownParamListsOnlyThoseThatTheLearnerTakes(
      String learner, String taken, String refused) {
    for (List<String> classes : List.of(List.of("no", "yes"), List.<String>of())) {
      if (classes.isEmpty() && LearnerChoice.named(learner).onlyClassifies()) {
        continue;
      }
      CoupledEstimator<?, ?> stage =
          LearnerChoice.named(learner)
              .estimatorFor(new LabelEncoding("y", Spelling.PLAIN, classes));
      Throwable error = catchThrowable(() -> ParamText.set(stage, "depth", "3"));
      String listed = requireNonNull(error.getMessage()).replaceAll(".*params are |\\.$", "");
      assertThat(listed.split(", ", -1))
          .contains(taken.split(" ", -1))
          .doesNotContain(refused.split(" ", -1));
      assertThatThrownBy(() -> ParamText.set(stage, "numFold", "3"))
          .hasMessageContaining("Did you mean 'numFolds'?");
    }
  }
}
