package coupledml.engine.data;

import java.io.Serializable;
import java.util.List;

/**
 * Collects what a learner needs during the profiling pass. It is given the rows that are not in the
 * driver's sample of labeled rows.
 */
public interface Aggregator<T extends Aggregator<T>> extends Serializable {

  /** Adds an unlabeled row that has W. */
  void addUnlabeled(Example example);

  /** Adds a labeled row that is not in the driver's sample. */
  void addUnsampled(Example example, int fold);

  void merge(T other);

  /**
   * Returns the sampled unlabeled rows with their original weights. Their order depends only on
   * their hashes.
   */
  List<Example> unlabeledRows();

  /** Makes an empty aggregator on an executor. */
  interface Factory<T> extends Serializable {
    T create();
  }
}
