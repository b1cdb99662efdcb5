package coupledml.job;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.spark.CoupledAutoClassifier;
import coupledml.spark.CoupledAutoRegressor;
import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.CoupledNeuralClassifier;
import coupledml.spark.CoupledNeuralRegressor;
import coupledml.spark.CoupledRandomForestRegressor;
import coupledml.spark.SvmPlusClassifier;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --learner} names. A new learner joins the command line and Python by adding one line
 * here.
 *
 * @param regressor the stage for a numeric label. If there is no classifier, it also fits two
 *     classes, as 0 and 1.
 */
public record LearnerChoice(
    String name,
    @Nullable Supplier<CoupledEstimator<?, ?>> regressor,
    @Nullable Supplier<CoupledEstimator<?, ?>> classifier) {
  private static final List<LearnerChoice> ALL =
      List.of(
          new LearnerChoice("auto", CoupledAutoRegressor::new, CoupledAutoClassifier::new),
          new LearnerChoice(
              "additive",
              () -> new CoupledAutoRegressor().setStudents("additive"),
              () -> new CoupledAutoClassifier().setStudents("additive")),
          new LearnerChoice("linear", CoupledLinearRegression::new, null),
          new LearnerChoice("logistic", null, CoupledLogisticRegression::new),
          new LearnerChoice("forest", CoupledRandomForestRegressor::new, null),
          new LearnerChoice("dictionary", CoupledDictionaryRegressor::new, null),
          new LearnerChoice("neural", CoupledNeuralRegressor::new, CoupledNeuralClassifier::new),
          new LearnerChoice("svm-plus", null, SvmPlusClassifier::new));

  static LearnerChoice named(String name) {
    return ALL.get(
        OptionChecks.requireOneOf(
            Option.LEARNER, name, ALL.stream().map(LearnerChoice::name).toList()));
  }

  static LearnerChoice defaultFor(LabelEncoding label) {
    return named(label.hasClasses() ? "logistic" : "linear");
  }

  /** Whether the table is read as by a {@code ColumnEncoder} with {@code expand}. */
  boolean expands() {
    return isAuto();
  }

  /** Whether its stages are the auto stages. */
  boolean isAuto() {
    return name.equals("auto") || name.equals("additive");
  }

  boolean onlyClassifies() {
    return regressor == null;
  }

  CoupledEstimator<?, ?> estimatorFor(LabelEncoding label) {
    if (classifier != null && label.hasClasses()) {
      return classifier.get();
    }
    if (label.classes().size() > 2) {
      throw BadInputException.of(
          "The label %s has %s classes (%s), but the %s learner fits a number or two classes."
              + " Correct the labels, name one that means no label in %s, or choose another %s.",
          Cells.quote(label.name()),
          label.classes().size(),
          label.classes().stream().limit(5).map(Cells::quote).collect(Collectors.joining(", ")),
          name,
          Option.UNLABELED_VALUE,
          Option.LEARNER);
    }
    return requireNonNull(regressor).get();
  }

  /** The names, for the help. */
  public static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ALL.stream().map(LearnerChoice::name).iterator();
    }
  }
}
