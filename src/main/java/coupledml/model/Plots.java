package coupledml.model;

import java.io.Serializable;
import java.util.List;

/**
 * What the report's page draws. Each list is empty where it does not apply.
 *
 * @param roc for each class against the rest, or for the second of two, its held-out ROC curve
 * @param confusion for each true class, the share of the held-out rows that got each predicted one
 * @param intervals the 90% intervals of some held-out rows
 * @param dependence for the leading columns, their contribution against their value
 */
public record Plots(
    List<Roc> roc, List<List<Double>> confusion, List<Band> intervals, List<Dependence> dependence)
    implements Serializable {

  /** The share of a class's rows that is found, at each share of the other rows that is flagged. */
  public record Roc(int label, List<Double> falsePositiveRates, List<Double> truePositiveRates)
      implements Serializable {}

  /** A held-out row's prediction, label and interval. */
  public record Band(double predicted, double observed, double lower, double upper)
      implements Serializable {}

  /**
   * One column's contributions on some rows.
   *
   * @param label the class whose probability they add to; 0 for a number
   * @param values ascending; for a date in years; empty for a category
   * @param categories the commonest, each with its mean contribution; empty for a number
   */
  public record Dependence(
      String column,
      int label,
      List<Double> values,
      List<String> categories,
      List<Double> contributions)
      implements Serializable {}
}
