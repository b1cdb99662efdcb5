package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.MaternBasis;
import coupledml.model.predictor.RankNormalisedPredictor;
import coupledml.model.predictor.Tree;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.testing.Curved;
import coupledml.testing.Generated;
import coupledml.testing.SharedSpark;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sends the training rows through a fitted model, to see how many each centre and leaf covers. */
class NoStoredRowsTest {
  private final List<Integer> rowsInLeaves = new ArrayList<>();
  private final List<Double> distancesOfCentresToRows = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "0, coupled, 80, 600, linear kernel forest boosted",
    "0, coupled, 80, 25, linear kernel forest boosted",
    "0, coupled, 80, 0, linear kernel forest boosted",
    "0, labeledOnly, 80, 600, linear kernel forest boosted",
    "0, twoStage, 20, 20, linear kernel forest boosted",
    "0, coupled, 12, 0, kernel forest",
    "0, labeledOnly, 80, 0, forest",
    "2, coupled, 200, 300, boosted",
    "3, coupled, 80, 0, linear kernel forest boosted"
  })
  void everyCentreAndLeafSummarisesFiveRows(
      int classes, String method, int labeled, int unlabeled, String students)
      throws ReflectiveOperationException {
    List<Example> all = Curved.rows(1, labeled + unlabeled);
    List<Example> rows =
        Curved.labelFirst(labeled, classes == 0 ? all : Generated.classes(all, classes));
    CoupledEstimator<?, ?> stage =
        classes == 0
            ? new CoupledAutoRegressor().setStudents(students.split(" "))
            : new CoupledAutoClassifier().setStudents(students.split(" "));
    stage.setPrivilegedCols("w").setNumFolds(0).setMethod(method);
    Deployment model = stage.fit(SharedSpark.frame(rows)).deployment();

    visit(model.predictor(), rows.stream().map(row -> row.x().toArray()).toList());

    assertThat(rowsInLeaves.size() + distancesOfCentresToRows.size()).isPositive();
    assertThat(rowsInLeaves).allMatch(count -> count >= 5);
    assertThat(distancesOfCentresToRows).allMatch(distance -> distance > 1e-9);
  }

  /** Looks into every part of a predictor, with the rows as that part receives them. */
  private void visit(Object part, List<double[]> rows) throws ReflectiveOperationException {
    if (part instanceof ForestPredictor forest) {
      forest.trees().forEach(tree -> countLeaves(tree, 0, rows));
    } else if (part instanceof KernelPredictor kernel) {
      measureCentres(kernel.basis(), rows);
    } else if (part instanceof List<?> parts) {
      for (Object one : parts) {
        visit(one, rows);
      }
    } else if (part instanceof Record wrapper) {
      List<double[]> inputs =
          part instanceof RankNormalisedPredictor rankNormalised
              ? rows.stream().map(RowVector::dense).map(rankNormalised.squashing()::apply).toList()
              : rows;
      for (RecordComponent component : wrapper.getClass().getRecordComponents()) {
        visit(component.getAccessor().invoke(wrapper), inputs);
      }
    }
  }

  private void countLeaves(Tree tree, int node, List<double[]> rows) {
    int column = tree.columns()[node];
    if (column < 0) {
      rowsInLeaves.add(rows.size());
      return;
    }
    double threshold = tree.values()[node];
    int left = tree.lefts()[node];
    countLeaves(tree, left, rows.stream().filter(row -> row[column] <= threshold).toList());
    countLeaves(tree, left + 1, rows.stream().filter(row -> row[column] > threshold).toList());
  }

  private void measureCentres(MaternBasis basis, List<double[]> rows) {

    for (double[] scaled : Matrices.transpose(basis.centres(), basis.size())) {
      double[] centre =
          IntStream.range(0, scaled.length)
              .mapToDouble(j -> scaled[j] / basis.scales()[j])
              .toArray();
      distancesOfCentresToRows.add(
          rows.stream()
              .mapToDouble(row -> RadialKernel.squaredDistance(row, centre))
              .min()
              .orElseThrow());
    }
  }
}
