package coupledml.engine.evaluation;

import coupledml.math.Blas;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The sums of the first pass over one segment's rows. A metric is identified by its position in the
 * evaluator's list.
 */
final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  final Moments label = new Moments();
  final Moments baselineError = new Moments();
  long rows;

  /** For metric j, the total weight is at index 2j and the weighted sum is at 2j + 1. */
  private final double[] terms;

  /** For each of those sums, how many rows added something to it. */
  private final long[] contributors;

  final double[] classWeights;
  final long[] classRows;

  Totals(int metrics, int classes) {
    terms = new double[2 * metrics];
    contributors = new long[2 * metrics];
    classWeights = new double[classes];
    classRows = new long[classes];
  }

  void add(EvaluatedRow row, double[] rowTerms) {
    rows++;
    label.add(row.label(), row.weight());
    for (int j = 0; j < terms.length; j++) {
      terms[j] += rowTerms[j];
      contributors[j] += rowTerms[j] == 0 ? 0 : 1;
    }
    if (classRows.length > 0 && row.weight() > 0) {
      classWeights[(int) row.label()] += row.weight();
      classRows[(int) row.label()]++;
    }
  }

  Totals merge(Totals other) {
    rows += other.rows;
    label.merge(other.label);
    baselineError.merge(other.baselineError);
    Blas.addScaled(terms, 1, other.terms, 0, terms.length);
    Blas.addScaled(classWeights, 1, other.classWeights, 0, classWeights.length);
    Arrays.setAll(contributors, j -> contributors[j] + other.contributors[j]);
    Arrays.setAll(classRows, k -> classRows[k] + other.classRows[k]);
    return this;
  }

  double weight() {
    return label.weight();
  }

  double mean(int metric) {
    return terms[2 * metric + 1] / terms[2 * metric];
  }

  /** How many rows count toward the metric. */
  long counted(int metric) {
    return contributors[2 * metric];
  }

  /** Returns how many of the counted rows have a non-zero term. */
  long passing(int metric) {
    return contributors[2 * metric + 1];
  }
}
