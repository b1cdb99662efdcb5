package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;

/**
 * Which of f and g a gradient solver moves. A fixed teacher is fitted first, and then the student.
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

  /** The terms that matter in this phase. A teacher alone needs no unlabeled row. */
  public LossWeights restrict(LossWeights terms) {
    return this == TEACHER ? terms.withSoftLabels(0, 0).withTeacher(terms.lambda(), 0) : terms;
  }
}
