package coupledml.learner.auto;

import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.Family;
import java.io.Serializable;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The families that may teach, and those that may ship.
 *
 * @param mostLabeled the most labeled rows that train, where the table is narrow
 * @param mostUnlabeled the same for the unlabeled rows
 * @param additive null to save the blend of students, and not an additive copy of it
 */
public record AutoSettings(
    Set<Family> teachers,
    Set<Family> students,
    long seed,
    int mostLabeled,
    int mostUnlabeled,
    @Nullable AdditiveSettings additive)
    implements Serializable {
  public static final int MOST_LABELED = 500_000;
  public static final int MOST_UNLABELED = 200_000;

  public AutoSettings(Set<Family> teachers, Set<Family> students, long seed) {
    this(teachers, students, seed, MOST_LABELED, MOST_UNLABELED);
  }

  public AutoSettings(
      Set<Family> teachers, Set<Family> students, long seed, int mostLabeled, int mostUnlabeled) {
    this(teachers, students, seed, mostLabeled, mostUnlabeled, null);
  }

  /** The settings of an additive model, which is copied from a blend of all families. */
  public static AutoSettings additive(Set<Family> teachers, AdditiveSettings additive, long seed) {
    return new AutoSettings(
        teachers, EnumSet.allOf(Family.class), seed, MOST_LABELED, MOST_UNLABELED, additive);
  }

  ModelForm form() {
    return ModelForm.of(students);
  }

  boolean teaches(BaseModel model) {
    return model.isConstant() || teachers.contains(model.family());
  }

  /**
   * The families that learn from the teacher. Beside boosted trees a forest gains nothing, and is
   * large.
   */
  List<Family> trainedStudents() {
    return students.stream()
        .filter(family -> family != Family.FOREST || !students.contains(Family.BOOSTED))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  Set<Family> all() {
    EnumSet<Family> all = EnumSet.copyOf(teachers);
    all.addAll(students);
    return all;
  }
}
