package coupledml.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.testing.SharedSpark;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadingTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theRowsKeepTheirOrderAndAreNotReadByEveryTask(int partitions) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext());
    List<Integer> numbers = IntStream.range(0, 1003).boxed().toList();
    LongAccumulator reads = context.sc().longAccumulator();
    JavaRDD<Integer> rows =
        context
            .parallelize(numbers, partitions)
            .map(
                number -> {
                  reads.add(1);
                  return number;
                });

    List<List<Integer>> byTask = Spreading.of(rows, numbers.size(), 100).glom().collect();

    assertThat(byTask).hasSize(10).allSatisfy(own -> assertThat(own).hasSizeBetween(100, 101));
    assertThat(byTask.stream().flatMap(List::stream)).containsExactlyElementsOf(numbers);
    // Numbering the rows of several partitions takes one more read.
    assertThat(reads.value()).isLessThanOrEqualTo(Math.min(partitions, 2L) * numbers.size());
  }
}
