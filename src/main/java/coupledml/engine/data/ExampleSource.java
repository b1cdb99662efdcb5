package coupledml.engine.data;

import coupledml.model.encoding.ColumnEncoding;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/** Where training rows come from. The defaults suit rows that are encoded and filled already. */
interface ExampleSource {
  Layout layout();

  /** Every row. One whose gaps cannot be filled before {@link #measure} is empty. */
  JavaRDD<Optional<Example>> rows();

  /** Finds what fills the gaps, which may add missing flags to the layout. */
  default void measure() {}

  /** How X was filled, if it was measured. */
  default Optional<ColumnEncoding> measuredFeatures() {
    return Optional.empty();
  }

  record Encoded(JavaRDD<Optional<Example>> rows, Layout layout) implements ExampleSource {}
}
