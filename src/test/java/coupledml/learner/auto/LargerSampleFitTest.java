package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.stack.Family;
import coupledml.engine.training.Training;
import coupledml.model.format.FittedStage;
import coupledml.testing.Curved;
import coupledml.testing.SharedSpark;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

/** The final fit where the profile's samples of 100 rows are not all the rows. */
class LargerSampleFitTest {
  private static final List<Example> ROWS = Curved.labelFirst(600, Curved.rows(1, 1500));

  /** The limits are for 40 columns, and these rows have five. */
  private static FittedStage fit(int partitions, int mostLabeled, int mostUnlabeled) {
    TrainingData data =
        new TrainingData(
            SharedSpark.get(),
            JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext())
                .parallelize(IntStream.range(0, ROWS.size()).boxed().toList(), partitions)
                .map(i -> ROWS.get(i)),
            Layout.numbered(4, 1),
            false,
            2);
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> UnlabeledSample.plan(new Folding(0, false, 0), 100));
    Set<Family> all = EnumSet.allOf(Family.class);
    return Training.run(
        new AutoLearner(
            data, profile, new AutoSettings(all, all, 0, mostLabeled, mostUnlabeled), false),
        profile,
        Options.DEFAULT);
  }

  private static double error(FittedStage stage) {
    return Curved.rows(2, 2000).stream()
        .mapToDouble(row -> Math.pow(stage.deployment().predict(row.x())[0] - row.label(), 2))
        .average()
        .orElseThrow();
  }

  @Test
  void itDrawsMoreRowsUpToItsBoundsAndSaysWhenLabelsWereLeftOut() {
    FittedStage whole = fit(1, 5000, 5000);
    assertThat(whole.summary().details().get("rowsUsed"))
        .isEqualTo(Map.of("labeled", 600, "unlabeled", 900));
    assertThat(whole.summary().warnings()).isEmpty();
    FittedStage bounded = fit(1, 100, 100);
    assertThat(bounded.summary().details().get("rowsUsed"))
        .isEqualTo(Map.of("labeled", 100, "unlabeled", 100));
    assertThat(bounded.summary().warnings())
        .anyMatch(warning -> warning.contains("100 of the 600"));
    assertThat(error(whole)).isLessThan(0.9 * error(bounded)).isLessThan(1.25);
    assertThat(error(fit(5, 100, 100))).isCloseTo(error(bounded), within(1e-9));
  }
}
