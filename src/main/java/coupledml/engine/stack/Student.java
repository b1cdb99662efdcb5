package coupledml.engine.stack;

import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.List;

/**
 * A model of X that was fitted to some rows and tuned on others.
 *
 * @param refitted a model with the same settings that was fitted on both sets of rows. It is {@code
 *     predictor} itself if the budget allows no refit.
 */
public record Student(String name, Predictor predictor, Predictor refitted)
    implements Serializable {

  /** A family's student, on the label's own scale or on that of its logarithm. */
  public record Kind(Family family, boolean log) implements Serializable {

    /** The students of a family. */
    public static List<Kind> of(Family family, boolean skewed) {
      return skewed && family.builder().hasStudentOfLogs()
          ? List.of(new Kind(family, false), new Kind(family, true))
          : List.of(new Kind(family, false));
    }

    public Student fit(StudentFit fit) {
      if (!log) {
        return family.builder().student(fit);
      }
      LogScale scale = LogScale.of(fit.training());
      Student ofLogs =
          family
              .builder()
              .student(fit.withRows(scale.apply(fit.training()), scale.apply(fit.validation())));
      Instances some = fit.training().thinned(StudentFit.MAX_VALIDATION_ROWS);
      return fit.student(
          ofLogs.name + LogScale.SUFFIX,
          scale.inverse(ofLogs.predictor, some),
          () -> scale.inverse(ofLogs.refitted, some));
    }
  }
}
