package coupledml.learner.dictionary;

import java.io.Serializable;
import java.util.List;

/** A fitted teacher, as a function of a table's columns in [from, to). */
record TeacherFit(AtomSum function, int from, int to) implements Serializable {

  /** Evaluates teachers on every row of a table. All of them must read the same columns. */
  static double[][] onAll(List<TeacherFit> teachers, ColumnTable table) {
    TeacherFit first = teachers.get(0);
    return AtomSum.onAll(
        teachers.stream().map(TeacherFit::function).toList(),
        table.columnsFrom(first.from),
        first.to - first.from);
  }
}
