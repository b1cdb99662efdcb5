package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;

/**
 * Which of f and g a gradient solver changes. Under Two-Stage and distillation, the teacher is
 * fitted first and then the student. The coupled method fits them jointly.
 */
public enum Phase {
  TEACHER,
  STUDENT,
  JOINT;

  public boolean movesF() {
    return this != TEACHER;
  }

  public boolean movesG() {
    return this != STUDENT;
  }

  /**
   * Returns the weights that matter in this phase. Fitting the teacher alone needs no unlabeled
   * rows.
   */
  public LossWeights restrict(LossWeights terms) {
    return this == TEACHER ? terms.withSoftLabels(0, 0).withTeacher(terms.lambda(), 0) : terms;
  }
}
