package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.math.Softmax;
import coupledml.model.predictor.Deployment;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** X says nothing, and W says a little. The true mean is 0, and that of the labels is higher. */
class SelectedLabelsTest {
  @Test
  void aWeakTeacherStillCorrectsTheMeanOfSelectedLabels() {
    double biasOfLabels = 0;
    double biasOfModel = 0;
    for (int seed = 0; seed < 8; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Example> all =
          Generated.rows(seed, 1300, 0, 3, 2, 0, 0).stream()
              .map(row -> Generated.withLabel(row, 0.22 * row.w().get(0) + random.nextGaussian()))
              .toList();
      List<Example> labeled =
          all.stream()
              .skip(400)
              .filter(row -> random.nextDouble() < Softmax.sigmoid(2 * row.w().get(0) - 2))
              .limit(150)
              .toList();
      List<Example> unlabeled = Curved.labelFirst(0, all.subList(0, 400));
      Deployment model =
          new CoupledAutoRegressor()
              .setTeachers("linear")
              .setStudents("linear", "boosted")
              .setPrivilegedCols("w")
              .setNumFolds(0)
              .fit(SharedSpark.frame(Stream.concat(labeled.stream(), unlabeled.stream()).toList()))
              .deployment();
      biasOfLabels += Example.labels(labeled).mean(0);
      biasOfModel +=
          unlabeled.stream().mapToDouble(row -> model.predict(row.x())[0]).average().orElseThrow();
    }
    // The slope of W is uncertain and so is shrunk, which leaves a part of the bias.
    assertThat(biasOfModel / biasOfLabels).isLessThan(0.8);
  }
}
