package coupledml.engine.stack;

import coupledml.model.predictor.Predictor;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** What a family is given to fit its student: rows to learn from, and other rows to tune on. */
public record StudentFit(Instances training, Instances validation, Budget budget, long seed) {
  /** The limit on validation rows. More would not change which setting wins. */
  static final int MAX_VALIDATION_ROWS = 5000;

  /** Creates a student. {@code refit} is called only under the full budget. */
  Student student(String name, Predictor predictor, Supplier<Predictor> refit) {
    return new Student(name, predictor, budget == Budget.FULL ? refit.get() : predictor);
  }

  StudentFit withRows(Instances otherTraining, Instances otherValidation) {
    return new StudentFit(otherTraining, otherValidation, budget, seed);
  }

  /**
   * Fits a ridge regression for each prior variance, and returns the one with the lowest error on
   * the validation rows. A tie goes to the earlier variance.
   */
  Student bestRidge(
      String name,
      KernelRegression sums,
      List<Double> variances,
      BiFunction<KernelRegression, Double, Predictor> solve) {
    List<Predictor> fits = variances.stream().map(variance -> solve.apply(sums, variance)).toList();
    List<Double> errors =
        fits.stream().map(validation.thinned(MAX_VALIDATION_ROWS)::error).toList();
    int best = errors.indexOf(Collections.min(errors));
    return student(
        name, fits.get(best), () -> solve.apply(sums.plus(validation), variances.get(best)));
  }
}
