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
 * The settings of the auto learner.
 *
 * @param teachers the families whose base models may join the teacher
 * @param students the families that the saved model may contain
 * @param mostLabeled the most labeled rows that train, in a table of up to 40 columns
 * @param mostUnlabeled the most unlabeled rows that train, in such a table
 * @param additive the settings of the additive model to save, or null to save the blend itself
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

  /** Returns the settings of an additive model, which imitates a blend of all the families. */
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
   * Returns the families that are trained on the teacher's predictions. The forest is left out if
   * boosted trees are there, because it would add size and no accuracy.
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
