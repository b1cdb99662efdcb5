package coupledml.engine.data;

import coupledml.model.encoding.VectorColumn;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/**
 * A source of training rows. The default methods suit rows that are already encoded and have no
 * missing values.
 */
public interface ExampleSource {
  Layout layout();

  /**
   * Returns all rows. A row is an empty {@code Optional} if it has a missing value that cannot be
   * imputed until {@link #measure} has run.
   */
  JavaRDD<Optional<Example>> rows();

  /**
   * Computes the column statistics that the encoding needs, which may change the layout. Returns
   * false if the encoding was already final.
   */
  default boolean measure() {
    return false;
  }

  /**
   * Returns an encoding of X that holds the mean of each feature and lists the features in which
   * NaN occurs. It is empty if X has no NaN.
   */
  default Optional<VectorColumn> filledFeatures() {
    return Optional.empty();
  }

  record Encoded(JavaRDD<Optional<Example>> rows, Layout layout) implements ExampleSource {}
}
