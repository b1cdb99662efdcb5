package coupledml.spark;

import org.apache.spark.ml.param.StringArrayParam;

/** The params that only the auto learner has. */
public interface AutoParams extends CoupledParams {
  /** The families that the teacher is stacked from: linear, kernel, forest or boosted. */
  default StringArrayParam teachers() {
    return ParamFactory.choices(
        this, "teachers", "the families that the teacher is stacked from", AutoStages.FAMILIES);
  }

  /** The value of {@link #teachers}. */
  default String[] getTeachers() {
    return getOrDefault(teachers());
  }

  /** The families that the model may hold. {@code linear} alone gives plain coefficients. */
  default StringArrayParam students() {
    return ParamFactory.choices(
        this,
        "students",
        "the families that the model may hold; linear alone gives plain coefficients",
        AutoStages.FAMILIES);
  }

  /** The value of {@link #students}. */
  default String[] getStudents() {
    return getOrDefault(students());
  }
}
