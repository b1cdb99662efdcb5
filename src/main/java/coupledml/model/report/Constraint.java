package coupledml.model.report;

import java.util.List;

/**
 * A column in which the model is monotone.
 *
 * @param direction {@code increasing} or {@code decreasing}
 */
public record Constraint(String column, String direction) {
  public static final Section<List<Constraint>> SECTION =
      Section.detailList("constraints", Constraint.class);
}
