package coupledml.learner.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.Weighted;
import coupledml.model.Atom;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An intercept plus a weighted sum of atoms. */
record AtomSum(double intercept, List<Atom> atoms, double[] coefficients) implements Serializable {

  /** Evaluates several sums on a table's rows. An atom that they share is evaluated only once. */
  static double[][] onAll(List<AtomSum> sums, ColumnTable table, int width) {
    List<Atom> distinct = sums.stream().flatMap(sum -> sum.atoms.stream()).distinct().toList();
    Map<Atom, Integer> position = new HashMap<>();
    distinct.forEach(atom -> position.put(atom, position.size()));
    double[][] weights = new double[sums.size()][distinct.size()];
    double[][] values = new double[sums.size()][table.rows()];
    for (int s = 0; s < values.length; s++) {
      AtomSum sum = sums.get(s);
      Arrays.fill(values[s], sum.intercept);
      for (int k = 0; k < sum.coefficients.length; k++) {
        weights[s][requireNonNull(position.get(sum.atoms.get(k)))] += sum.coefficients[k];
      }
    }
    table.evaluate(
        AtomValues.exact(distinct, width),
        (atom, atomValues, from, count) -> {
          for (int s = 0; s < values.length; s++) {
            double weight = weights[s][atom];
            for (int i = 0; weight != 0 && i < count; i++) {
              values[s][from + i] += weight * atomValues[i];
            }
          }
        });
    return values;
  }

  static AtomSum blend(List<AtomSum> sums, List<Weighted> chosen) {
    Map<Atom, Double> merged = new LinkedHashMap<>();
    double intercept = 0;
    for (int c = 0; c < sums.size(); c++) {
      AtomSum sum = sums.get(c);
      intercept += chosen.get(c).weight() * sum.intercept;
      for (int k = 0; k < sum.coefficients.length; k++) {
        merged.merge(sum.atoms.get(k), chosen.get(c).weight() * sum.coefficients[k], Double::sum);
      }
    }
    return new AtomSum(
        intercept,
        List.copyOf(merged.keySet()),
        merged.values().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
