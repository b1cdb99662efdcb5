package coupledml.model.report;

import java.util.List;

/**
 * A term of a privileged text on which the teacher relies.
 *
 * @param effect how the teacher's prediction changes when a text gains the term
 * @param share of the rows that have the term
 */
public record TeacherTerm(String column, double effect, double share, String term) {
  public static final Section<List<TeacherTerm>> SECTION =
      Section.detailList("privilegedTerms", TeacherTerm.class);
}
