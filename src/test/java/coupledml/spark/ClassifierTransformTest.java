package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.RowVector;
import coupledml.model.Scorer;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.testing.Golden;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How often {@code transform} runs a classifier, which may be a large ensemble. */
class ClassifierTransformTest {
  private static final AtomicInteger RUNS = new AtomicInteger();
  private static final LogisticPredictor LOGISTIC =
      new LogisticPredictor(
          List.of(new LinearPredictor(0, new double[] {1, -1, 0, 0, 0, 0, 0, 0})));

  private record Counting() implements Classifier {
    @Override
    public int inputSize() {
      return LOGISTIC.inputSize();
    }

    @Override
    public int classes() {
      return 2;
    }

    @Override
    public double[] raw(RowVector x) {
      RUNS.incrementAndGet();
      return LOGISTIC.raw(x);
    }

    @Override
    public double[] probabilities(double[] raw) {
      return LOGISTIC.probabilities(raw);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "raw.score, Chance, 'raw.score,Chance,prediction'",
    "'', Chance, 'Chance,prediction'",
    "raw, '', 'raw,prediction'",
    "'', '', prediction"
  })
  void thePredictorRunsOnceARow(String raw, String probability, String added) {
    Dataset<Row> rows = Golden.assembler().transform(Golden.table());
    FittedStage fitted =
        new FittedStage(
            new Deployment(new Counting(), List.of(Golden.X), new double[8], List.of()),
            Scorer.load("src/test/resources/models/v1/logistic").summary());
    CoupledLogisticRegressionModel model =
        new CoupledLogisticRegressionModel("counting", fitted)
            .setRawPredictionCol(raw)
            .setProbabilityCol(probability);
    Dataset<Row> scored = model.transform(rows);
    assertThat(String.join(",", scored.columns()))
        .isEqualTo(String.join(",", rows.columns()) + "," + added);
    RUNS.set(0);
    List<Row> all = scored.collectAsList();
    assertThat(RUNS).hasValue(all.size());
    for (Row row : all) {
      assertThat(row.<Double>getAs("prediction"))
          .isEqualTo(row.getDouble(0) > row.getDouble(1) ? 1 : 0);
    }
    RUNS.set(0);
    assertThat(scored.select("prediction").collectAsList()).hasSize(RUNS.get());
  }
}
