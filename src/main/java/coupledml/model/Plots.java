package coupledml.model;

import java.io.Serializable;
import java.util.List;

/**
 * The data behind the report's plots. A list is empty if its plot does not apply.
 *
 * @param roc the held-out ROC curve of each class against the rest, or of the positive class if
 *     there are two
 * @param confusion for each true class, the share of the held-out rows that got each predicted one
 * @param intervals the 90% intervals of some held-out rows
 * @param dependence for the most important columns, the contribution to the prediction against the
 *     column's value
 */
public record Plots(
    List<Roc> roc, List<List<Double>> confusion, List<Band> intervals, List<Dependence> dependence)
    implements Serializable {

  /** The ROC curve of the class with index {@code label} against all other classes. */
  public record Roc(int label, List<Double> falsePositiveRates, List<Double> truePositiveRates)
      implements Serializable {}

  /** A held-out row's prediction, label and interval. */
  public record Band(double predicted, double observed, double lower, double upper)
      implements Serializable {}

  /**
   * One column's contributions on some rows.
   *
   * @param label the index of the class whose probability is explained; 0 for a numeric label
   * @param values the column's values in ascending order, with dates in years; empty for a
   *     categorical column
   * @param categories the most frequent categories, whose contributions are means; empty for a
   *     numeric column
   */
  public record Dependence(
      String column,
      int label,
      List<Double> values,
      List<String> categories,
      List<Double> contributions)
      implements Serializable {}
}
