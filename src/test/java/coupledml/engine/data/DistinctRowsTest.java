package coupledml.engine.data;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.math.RowVector;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class DistinctRowsTest {
  @Test
  void aSerializedSampleKeepsItsRowsCopiesAndSegments() {
    Example dense = new Example(RowVector.dense(1, 2), RowVector.dense(3), 4, 0.5, 6, 0);
    Example sparse =
        new Example(new RowVector(2, new int[] {1}, new double[] {7}), null, Double.NaN, 1, 0);
    DistinctRows sample = new DistinctRows(10, 0);
    List.of(dense, sparse, dense.withSegment(1), sparse, dense)
        .forEach(row -> sample.offer(row, spare -> {}));
    assertThat(SerializationUtils.roundtrip(sample).draw(10))
        .hasSize(5)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(sample.draw(10));
  }
}
