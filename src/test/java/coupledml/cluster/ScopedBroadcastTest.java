package coupledml.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.testing.SharedSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScopedBroadcastTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tasksReadTheValueUntilItIsReleased(boolean inProcess) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(SharedSpark.get().sparkContext());
    ScopedBroadcast<int[]> shared = new ScopedBroadcast<>(context, new int[] {7, 8}, inProcess);

    try (shared) {
      assertThat(Tasks.run(context, "Reading", 2, task -> shared.get()[task]))
          .containsExactly(7, 8);
    }
    assertThatThrownBy(shared::get).hasMessageMatching("(?s).*(destroyed|released).*");
  }
}
