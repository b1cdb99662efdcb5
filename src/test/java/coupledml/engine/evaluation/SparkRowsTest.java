package coupledml.engine.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Summary.Estimate;
import coupledml.model.task.Classification;
import coupledml.model.task.Metric;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkRowsTest {
  /** Scores tie often, some weights are 0, groups cross segments, and segment 3 has one row. */
  private static EvaluatedRow row(Task task, int number) {
    Random random = new Random(new Random(number).nextLong());
    return new EvaluatedRow(
        task.hasClasses() ? random.nextInt(task.classes()) : random.nextGaussian(),
        outputs(task, random),
        number == 0 ? 1 : random.nextInt(4) / 2.0,
        random.nextInt(25),
        number == 0 ? 3 : random.nextInt(4) - 1,
        outputs(task, random),
        null);
  }

  private static double[] outputs(Task task, Random random) {
    double[] counts = random.ints(task.outputs(), 1, 6).asDoubleStream().toArray();
    double total = task.hasClasses() ? Arrays.stream(counts).sum() : 5;
    return Arrays.stream(counts).map(count -> count / total).toArray();
  }

  @ParameterizedTest
  @CsvSource({"0,true,5", "0,false,1", "2,true,1", "2,false,7", "3,true,4", "3,false,2"})
  void sparkAgreesWithTheDriverWhateverThePartitions(int classes, boolean grouped, int partitions) {
    Task task = classes == 0 ? new Regression() : new Classification(classes);
    List<Metric> metrics = new ArrayList<>(task.evaluationMetrics());
    metrics.addAll(List.of(Metric.BASELINE_ERROR, Metric.GAIN, Metric.RELATIVE_GAIN));
    Evaluator evaluator = new Evaluator(task, 0.4, metrics);
    List<Integer> numbers = IntStream.range(0, 200).boxed().toList();
    JavaRDD<EvaluatedRow> rows =
        JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext())
            .parallelize(new ArrayList<>(numbers), partitions)
            .map(number -> row(task, number));

    Evaluation<Estimate> inSpark =
        evaluator.estimates(EvaluationRows.of(rows, grouped), ConfidenceIntervals.NEW_ROWS);
    Evaluation<Estimate> onDriver =
        evaluator.estimates(
            EvaluationRows.of(numbers.stream().map(number -> row(task, number)).toList(), grouped),
            ConfidenceIntervals.NEW_ROWS);

    assertThat(inSpark.metrics()).containsOnlyKeys(metrics);
    assertThat(inSpark.segments()).containsOnlyKeys(0, 1, 2, 3);
    EvaluatorTest.assertSame(inSpark, onDriver);
    onDriver
        .segments()
        .forEach(
            (segment, expected) ->
                EvaluatorTest.assertSame(inSpark.segments().get(segment), expected));
  }
}
