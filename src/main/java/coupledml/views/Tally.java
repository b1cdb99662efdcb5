package coupledml.views;

import java.io.Serializable;

/** What a learner gathers during the survey, from the rows that do not reach the driver. */
public interface Tally<T extends Tally<T>> extends Serializable {

  /** Takes an unlabeled row that has W. */
  void addUnlabeled(Example example);

  /** Takes a labeled row that is not in the driver's sample. */
  void addUnsampled(Example example, int fold);

  void merge(T other);

  /** Makes an empty tally on an executor. */
  interface Factory<T> extends Serializable {
    T create();
  }
}
