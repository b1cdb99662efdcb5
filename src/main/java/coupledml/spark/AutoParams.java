package coupledml.spark;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.StringArrayParam;

/** The params that only the auto learner has. */
public interface AutoParams extends CoupledParams {
  /** The model families that are stacked to form the teacher: linear, kernel, forest or boosted. */
  default StringArrayParam teachers() {
    return ParamFactory.choices(
        this,
        "teachers",
        "the model families from which the teacher is stacked",
        AutoStages.FAMILIES);
  }

  /** The value of {@link #teachers}. */
  default String[] getTeachers() {
    return getOrDefault(teachers());
  }

  /**
   * The model families that the student may use. {@code linear} alone gives a model with plain
   * coefficients, and {@code additive} alone gives one curve or table for each column.
   */
  default StringArrayParam students() {
    return ParamFactory.choices(
        this,
        "students",
        "the model families that the fitted model may blend; linear alone gives plain coefficients,"
            + " and additive alone gives one curve or table for each column",
        AutoStages.STUDENTS);
  }

  /** The value of {@link #students}. */
  default String[] getStudents() {
    return getOrDefault(students());
  }

  /** The maximum number of pairwise interactions in an additive model. 0 gives none. */
  default IntParam maxPairs() {
    return ParamFactory.between(
        this,
        "maxPairs",
        "the maximum number of pairwise interactions in an additive model",
        0,
        100);
  }

  /** The value of {@link #maxPairs}. */
  default int getMaxPairs() {
    return (Integer) getOrDefault(maxPairs());
  }

  /**
   * The features with an increasing constraint: the prediction never falls as they rise. Setting
   * any selects the additive student.
   */
  default StringArrayParam increasingCols() {
    return new StringArrayParam(
        this,
        "increasingCols",
        "the features with a monotone constraint: the prediction never falls as they increase");
  }

  /** The value of {@link #increasingCols}. */
  default String[] getIncreasingCols() {
    return getOrDefault(increasingCols());
  }

  /**
   * The features with a decreasing constraint: the prediction never rises as they rise. Setting any
   * selects the additive student.
   */
  default StringArrayParam decreasingCols() {
    return new StringArrayParam(
        this,
        "decreasingCols",
        "the features with a monotone constraint: the prediction never rises as they increase");
  }

  /** The value of {@link #decreasingCols}. */
  default String[] getDecreasingCols() {
    return getOrDefault(decreasingCols());
  }
}
