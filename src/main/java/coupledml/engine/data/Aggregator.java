package coupledml.engine.data;

import java.io.Serializable;
import java.util.List;

/** What a learner gathers during the profile, from the rows that do not reach the driver. */
public interface Aggregator<T extends Aggregator<T>> extends Serializable {

  /** Takes an unlabeled row that has W. */
  void addUnlabeled(Example example);

  /** Takes a labeled row that is not in the driver's sample. */
  void addUnsampled(Example example, int fold);

  void merge(T other);

  /**
   * The sampled unlabeled rows, in an order that follows from their hashes and with their own
   * weights.
   */
  List<Example> unlabeledRows();

  /** Makes an empty aggregator on an executor. */
  interface Factory<T> extends Serializable {
    T create();
  }
}
