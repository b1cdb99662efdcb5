package coupledml.engine.data;

import coupledml.model.encoding.VectorColumn;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/** Where training rows come from. The defaults suit rows that are encoded and filled already. */
public interface ExampleSource {
  Layout layout();

  /** Every row. One whose gaps cannot be filled before {@link #measure} is empty. */
  JavaRDD<Optional<Example>> rows();

  /** Settles the encoding from the cells, which may change the layout. False if it was settled. */
  default boolean measure() {
    return false;
  }

  /** X's means, with the entries that hold a NaN as its flagged ones; empty if none does. */
  default Optional<VectorColumn> filledFeatures() {
    return Optional.empty();
  }

  record Encoded(JavaRDD<Optional<Example>> rows, Layout layout) implements ExampleSource {}
}
