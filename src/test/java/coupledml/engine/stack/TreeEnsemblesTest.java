package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.testing.Generated;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TreeEnsemblesTest {
  /** A best cut would always be the step itself. */
  @Test
  void extraTreesCutAtRandomAndTheirMeanFindsTheStep() {
    List<Example> rows =
        Generated.rows(1, 1000, 0, 1, 1, 0, 0).stream()
            .map(row -> Generated.withLabel(row, row.x().get(0) > 0 ? 1 : 0))
            .toList();
    Features features = Features.of(rows, Layout.numbered(1, 1)).leading(1);
    ForestPredictor forest =
        new TreeEnsembles(Instances.labeled(features, new Regression(), rows))
            .extraTrees(200, 2, 0)
            .get(0);
    double[] cuts =
        forest.trees().stream().mapToDouble(tree -> tree.values()[0]).sorted().toArray();
    assertThat(cuts[20]).isLessThan(-0.8);
    assertThat(cuts[100]).isCloseTo(0, within(0.3));
    assertThat(cuts[180]).isGreaterThan(0.8);
    assertThat(forest.predict(RowVector.dense(-0.2))[0]).isCloseTo(0, within(0.05));
    assertThat(forest.predict(RowVector.dense(0.2))[0]).isCloseTo(1, within(0.05));
  }

  /** The one column that matters wins a root whenever it is tried and its cut is of any use. */
  @ParameterizedTest
  @CsvSource({"0, 0.8", "2, 0.5"})
  void extraTreesTryAShareOfTheColumnsAtEachNode(int classes, double share) {
    List<Example> rows =
        Generated.rows(1, 1000, 0, 20, 1, 0, 0).stream()
            .map(row -> Generated.withLabel(row, row.x().get(7) > 0 ? 1 : 0))
            .toList();
    Features features = Features.of(rows, Layout.numbered(20, 1)).leading(20);
    long atRoot =
        new TreeEnsembles(
                Instances.labeled(
                    features, classes == 0 ? new Regression() : new Classification(classes), rows))
            .extraTrees(200, 100, 0).get(0).trees().stream()
                .filter(tree -> tree.columns()[0] == 7)
                .count();
    assertThat(atRoot / 200.0).isBetween(0.65 * share, share + 0.05);
  }
}
