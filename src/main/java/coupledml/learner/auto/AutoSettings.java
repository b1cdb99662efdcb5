package coupledml.learner.auto;

import coupledml.engine.stack.Expert;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyExperts;
import java.io.Serializable;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The families that may teach, and those that may ship.
 *
 * @param mostLabeled the most labeled rows that train, where the table is narrow
 * @param mostUnlabeled the same for the unlabeled rows
 */
public record AutoSettings(
    Set<Family> teachers, Set<Family> students, long seed, int mostLabeled, int mostUnlabeled)
    implements Serializable {
  public static final int MOST_LABELED = 500_000;
  public static final int MOST_UNLABELED = 200_000;

  public AutoSettings(Set<Family> teachers, Set<Family> students, long seed) {
    this(teachers, students, seed, MOST_LABELED, MOST_UNLABELED);
  }

  /** Whether f must be one linear function of the raw columns. */
  public boolean isPlain() {
    return students.equals(Set.of(Family.LINEAR));
  }

  boolean teaches(Expert expert) {
    return expert.isConstant() || teachers.contains(expert.family());
  }

  boolean ships(Expert expert) {
    return isPlain()
        ? expert.name().equals(FamilyExperts.PLAIN)
        : expert.isConstant() || students.contains(expert.family());
  }

  /**
   * Those that learn from the teacher. Beside boosted trees a forest gains nothing, and is large.
   */
  List<Family> taught() {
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
