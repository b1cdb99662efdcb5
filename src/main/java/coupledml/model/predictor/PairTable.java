package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;

/**
 * The interaction of two columns, as a table with one value for each pair of their bins. It is
 * added to the columns' own terms.
 *
 * @param values in row-major order, with one row for each bin of the first side
 */
public record PairTable(Side first, Side second, double[] values) implements Serializable {

  /**
   * The bins of one column. A side has either edges or indicators.
   *
   * @param input for categories, the column's first feature
   * @param edges ascending; a value at an edge lies in the bin below
   * @param indicators the one-hot features that have a bin each. A row that sets none of them lies
   *     in one further bin, the last.
   */
  public record Side(TermInput input, double[] edges, int[] indicators) implements Serializable {
    public static Side ofNumbers(TermInput input, double... edges) {
      return new Side(input, edges, new int[0]);
    }

    public static Side ofCategories(int firstFeature, int... indicators) {
      return new Side(TermInput.of(firstFeature), new double[0], indicators);
    }

    public boolean hasCategories() {
      return indicators.length > 0;
    }

    public int bins() {
      return 1 + edges.length + indicators.length;
    }

    public int bin(RowVector x) {
      int bin = 0;
      if (hasCategories()) {
        // The background of an explanation holds means of rows, so an indicator may be a fraction.
        while (bin < indicators.length && x.get(indicators[bin]) <= 0.5) {
          bin++;
        }
        return bin;
      }
      double value = input.read(x);
      while (bin < edges.length && value > edges[bin]) {
        bin++;
      }
      return bin;
    }
  }

  public double value(RowVector x) {
    return at(first.bin(x), second.bin(x));
  }

  public double at(int firstBin, int secondBin) {
    return values[firstBin * second.bins() + secondBin];
  }
}
