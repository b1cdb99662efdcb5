package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HashesTest {
  @Test
  void aDenseRowHasTheHashOfItsSparseFormWhateverItsValues() {
    double unusualNan = Double.longBitsToDouble(0xFFF8000000000123L);
    double[] values = {
      1.5,
      0,
      -0.0,
      -2,
      Double.MIN_VALUE,
      -Double.MIN_VALUE,
      Double.MAX_VALUE,
      Double.POSITIVE_INFINITY,
      Double.NEGATIVE_INFINITY,
      Double.NaN,
      unusualNan
    };
    RowVector sparse =
        new RowVector(values.length, IntStream.range(0, values.length).toArray(), values);
    assertThat(Hashes.ofRow(7, RowVector.dense(values))).isEqualTo(Hashes.ofRow(7, sparse));
  }
}
