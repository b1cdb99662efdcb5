package coupledml.columns;

import coupledml.engine.data.RowExtremes;
import coupledml.math.ExactSum;
import coupledml.math.RowVector;
import coupledml.model.encoding.VectorColumn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The mean and the number of missing values of each entry in a column of vectors. */
final class VectorMeans implements CellSummary<VectorMeans> {
  private static final long serialVersionUID = 1L;

  private final VectorColumn shape;
  private final Map<Integer, ExactSum> sums = new HashMap<>();
  private final Map<Integer, Long> missingValues = new HashMap<>();
  private final RowExtremes extremes;
  private long rows;
  private long blankRows;

  record Source(String name, int size) implements Request<VectorMeans> {
    @Override
    public VectorMeans empty() {
      return new VectorMeans(name, size);
    }
  }

  private VectorMeans(String name, int size) {
    shape = new VectorColumn(name, size);
    extremes = RowExtremes.ifNarrow(size);
  }

  /** Whether a cell is a vector with no value at all. */
  static boolean isBlank(@Nullable Object cell) {
    return cell instanceof RowVector vector
        && vector.stored() == vector.size()
        && Arrays.stream(vector.values()).allMatch(Double::isNaN);
  }

  @Override
  public void add(Object cell) {
    RowVector vector = shape.vectorOf(cell);
    rows++;
    blankRows += isBlank(vector) ? 1 : 0;
    extremes.add(vector);
    for (int k = 0; k < vector.stored(); k++) {
      double value = vector.values()[k];
      if (Double.isNaN(value)) {
        missingValues.merge(vector.indexAt(k), 1L, Long::sum);
      } else if (value != 0 && Double.isFinite(value)) {
        sums.computeIfAbsent(vector.indexAt(k), feature -> new ExactSum()).add(value);
      }
    }
  }

  @Override
  public VectorMeans merge(VectorMeans other) {
    rows += other.rows;
    blankRows += other.blankRows;
    extremes.merge(other.extremes);
    other.sums.forEach(
        (feature, sum) -> sums.computeIfAbsent(feature, unused -> new ExactSum()).merge(sum));
    other.missingValues.forEach((feature, count) -> missingValues.merge(feature, count, Long::sum));
    return this;
  }

  double[] means() {
    double[] means = new double[shape.width()];
    sums.forEach(
        (feature, sum) ->
            means[feature] =
                extremes.columns().length == 0
                    ? sum.mean(rows - missingValues(feature))
                    : extremes.of(feature, missingValues(feature)).meanWithoutStrays(sum));
    return means;
  }

  long missingValues(int feature) {
    return missingValues.getOrDefault(feature, 0L);
  }

  /** Whether the entry is NaN in a vector that has other values. */
  boolean isMissingAlone(int feature) {
    return missingValues(feature) > blankRows;
  }
}
