package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.Evaluator;
import coupledml.model.Summary.Estimate;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ImputedRowsTest {
  private static final double[] RESIDUALS = {-1, 1};

  private static List<EvaluatedRow> imputed(Task task, double teacher, double model) {
    return ImputedRows.imputed(task, RESIDUALS, new double[] {teacher}, new double[] {model}, 2)
        .toList();
  }

  private static Map<String, Estimate> corrected(
      Task task,
      List<EvaluatedRow> labeled,
      List<EvaluatedRow> unlabeled,
      Map<String, Estimate> figures) {
    return new ImputedRows(new Evaluator(task, 0.5, task.metrics()), labeled, unlabeled)
        .corrected(figures);
  }

  private static void assertEstimate(Estimate found, double... expected) {
    assertThat(new double[] {found.estimate(), found.low(), found.high()})
        .containsExactly(expected, within(1e-12));
  }

  @Test
  void aNumberGetsEachResidualAndAClassItsProbability() {
    assertThat(imputed(new Regression(), 5, 0))
        .extracting(EvaluatedRow::label, EvaluatedRow::weight)
        .containsExactly(tuple(4.0, 2.0), tuple(6.0, 2.0));
    assertThat(imputed(new Classification(2), 0.75, 0.5))
        .extracting(EvaluatedRow::label, EvaluatedRow::weight)
        .containsExactly(tuple(0.0, 0.5), tuple(1.0, 1.5));
  }

  @Test
  void anErrorMovesByARatioAndItsIntervalReachesBothPlaces() {
    Task task = new Regression();
    // The model misses by 1 and 1 on the labeled row, and by 1 and 3 on the other. The labels have
    // a variance of 1 in both, so the unexplained share grows from 1 to 5.
    Map<String, Estimate> moved =
        corrected(
            task,
            imputed(task, 5, 5),
            imputed(task, 5, 3),
            Map.of("mae", new Estimate(3, 2, 4), "r2", new Estimate(0.9, 0.8, 0.95)));

    assertThat(moved).containsOnlyKeys("mae", "r2");
    assertEstimate(moved.get("mae"), 6, 2, 8);
    assertEstimate(moved.get("r2"), 0.5, 0, 0.95);
  }

  @Test
  void aShareMovesByADifferenceAndStaysWhereItIsUndefined() {
    Task task = new Classification(2);
    // The accuracy rises from 0.6 to 0.9. The unlabeled row is not flagged, so it has no precision.
    Estimate figure = new Estimate(0.6, 0.5, 0.8);
    Map<String, Estimate> moved =
        corrected(
            task,
            imputed(task, 0.6, 0.8),
            imputed(task, 0.1, 0.2),
            Map.of("accuracy", figure, "precision", figure));

    assertEstimate(moved.get("accuracy"), 0.9, 0.5, 1);
    assertThat(moved.get("precision")).isEqualTo(figure);
  }
}
