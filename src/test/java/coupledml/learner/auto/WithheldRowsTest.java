package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.EditedProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Validation;
import coupledml.engine.select.Weighted;
import coupledml.engine.stack.Family;
import coupledml.math.Matrices;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gain is measured on unlabeled rows whose W must not have reached the model. */
class WithheldRowsTest {
  private static final Layout LAYOUT = Layout.numbered(6, 2);
  private static final Folding FOLDS = new Folding(2, false, 0);

  private static Validation validation(DataProfile<UnlabeledSample> profile, boolean classifier) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext());
    TrainingData unread = new TrainingData(SharedSpark.get(), context.emptyRDD(), LAYOUT, false, 2);
    Set<Family> families = EnumSet.of(Family.LINEAR, Family.BOOSTED);
    return new Validation(
        new AutoLearner(unread, profile, new AutoSettings(families, families, 0), classifier));
  }

  private static double[] predictions(Validation validation) {
    Weighted coupled = new Weighted(validation.learner().candidates(Method.COUPLED).get(0), 1);
    return Matrices.transpose(validation.testMeans(List.of(coupled), validation.rows()), 1)[0];
  }

  /** Shuffling leaves each column's distribution, and so its scaling, as it was. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shufflingTheirWChangesNoPrediction(boolean classifier) {
    List<Example> numbers = Generated.rows(5, 60, 200, 6, 2, 2, 0.3);
    List<Example> rows = classifier ? Generated.classes(numbers, 2) : numbers;
    Validation before =
        validation(DataProfile.of(rows, LAYOUT, AutoLearner.plan(FOLDS)), classifier);
    List<Example> withheld = before.testRows();
    List<Example> shuffled = Example.withShuffledW(withheld, 1);
    List<Double> firstCells = withheld.stream().map(row -> row.x().get(0)).toList();

    Validation after =
        validation(
            new EditedProfile<>(
                rows,
                LAYOUT,
                AutoLearner.plan(FOLDS),
                row -> {
                  int place = firstCells.indexOf(row.x().get(0));
                  return place < 0 ? row : shuffled.get(place);
                }),
            classifier);

    assertThat(after.testRows()).isEqualTo(shuffled).isNotEqualTo(withheld);
    assertThat(predictions(after)).containsExactly(predictions(before), within(1e-9));
  }
}
