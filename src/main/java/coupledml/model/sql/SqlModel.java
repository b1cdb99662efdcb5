package coupledml.model.sql;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.Sql;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.BinaryRegression;
import java.util.ArrayList;
import java.util.List;

/** Joins a model's sums, its floor and its link function into the text that follows SELECT. */
public final class SqlModel {
  /**
   * Log odds are clipped here, because PostgreSQL's EXP fails on overflow and underflow. The
   * probability at this bound is 1e-217.
   */
  private static final int MOST_LOG_ODDS = 500;

  /** A limit on the length of the SQL, which grows with the square of the number of classes. */
  private static final int MOST_CHARACTERS = 50_000_000;

  private final TableModel model;
  private final Dialect dialect;
  private final SumSql sums;
  private final List<AdditivePredictor> functions;

  private SqlModel(TableModel model, Dialect dialect) {
    this.model = model;
    this.dialect = dialect;
    this.sums = new SumSql(new Inputs(model, dialect), dialect);
    this.functions =
        AdditiveFunctions.of(model.deployment().predictor(), model.encoding().features());
  }

  public static String of(TableModel model, Dialect dialect) {
    return new SqlModel(model, dialect).write();
  }

  private String write() {
    if (functions.isEmpty()) {
      throw BadInputException.of(
          "Only an additive, linear or logistic model can be written as SQL, and this is another"
              + " kind. Train one with %s or %s.",
          Option.LEARNER.with("additive"), Option.LEARNER.with("linear"));
    }
    if (functions.size() > 1) {
      return probabilitiesOfClasses();
    }
    Predictor predictor = model.deployment().predictor();
    List<String> sum = sums.of(functions.get(0));
    String label = model.encoding().label().name();
    if (!model.task().hasClasses()) {
      return text(
          "The prediction" + (label.isEmpty() ? "" : " of " + label) + ".",
          Sql.enclosed("(", clipped(predictor, sum), ")"));
    }
    String title = probabilityOf(model.encoding().label().classes().get(1));
    if (model.task() instanceof BinaryRegression) {
      String bounds =
          "), " + Sql.number(Classifier.CLIP) + "), " + Sql.number(1 - Classifier.CLIP) + ")";
      return text(title, Sql.enclosed("LEAST(GREATEST((", clipped(predictor, sum), bounds));
    }
    return text(
        title + " The terms add up to its log odds.",
        Sql.enclosed("(1 / (1", oddsAgainst(sum), "))"));
  }

  private static List<String> clipped(Predictor predictor, List<String> sum) {
    if (!(predictor instanceof ClippedPredictor clipped)) {
      return sum;
    }
    List<String> raised =
        Sql.enclosed(
            "GREATEST(" + Sql.number(clipped.floor()) + ",", clipped(clipped.inner(), sum), ")");
    Double ceiling = clipped.ceiling();
    return ceiling == null
        ? raised
        : Sql.enclosed("LEAST(" + Sql.number(ceiling) + ",", raised, ")");
  }

  /** The softmax as p(k) = 1 / (1 + Σ exp(logit(j) − logit(k))), over the other classes j. */
  private String probabilitiesOfClasses() {
    List<String> classes = model.encoding().label().classes();
    StringBuilder sql = new StringBuilder();
    for (int k = 0; k < classes.size(); k++) {
      List<String> odds = new ArrayList<>();
      for (int j = 0; j < classes.size(); j++) {
        if (j != k) {
          odds.add(Sql.comment("The log odds of " + classes.get(k) + " against " + classes.get(j)));
          odds.addAll(
              oddsAgainst(sums.of(AdditiveFunctions.minus(functions.get(k), functions.get(j)))));
        }
      }
      String name = dialect.identifier("probability_" + classes.get(k));
      String closing = ")) AS " + name + (k < classes.size() - 1 ? "," : "");
      sql.append(text(probabilityOf(classes.get(k)), Sql.enclosed("(1 / (1", odds, closing)));
      if ((long) sql.length() * classes.size() > (k + 1L) * MOST_CHARACTERS) {
        throw BadInputException.of(
            "The SQL for this model's %,d classes would have more than %,d characters. Merge"
                + " classes, or score with predict or coupledml.model.Scorer.",
            classes.size(), MOST_CHARACTERS);
      }
    }
    return sql.toString();
  }

  private static List<String> oddsAgainst(List<String> logOdds) {
    return Sql.enclosed(
        "+ EXP(-LEAST(GREATEST(", logOdds, ", -" + MOST_LOG_ODDS + "), " + MOST_LOG_ODDS + "))");
  }

  private String probabilityOf(String name) {
    String label = model.encoding().label().name();
    return "The probability that " + (label.isEmpty() ? "the label" : label) + " is " + name + ".";
  }

  private static String text(String title, List<String> lines) {
    return Sql.comment(title) + "\n" + String.join("\n", lines) + "\n";
  }
}
