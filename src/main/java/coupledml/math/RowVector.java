package coupledml.math;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of numbers: dense when {@code indices} is null, otherwise sparse with ascending indices.
 * The arrays are shared, never copied, and must not be changed.
 */
public record RowVector(int size, int @Nullable [] indices, double[] values)
    implements Serializable {

  public static RowVector dense(double... values) {
    return new RowVector(values.length, null, values);
  }

  /** How many entries are stored. */
  public int stored() {
    return values.length;
  }

  /** The column of the k-th stored entry. */
  public int indexAt(int k) {
    return indices == null ? k : indices[k];
  }

  /** How many stored entries lie in earlier columns. */
  public int storedBefore(int column) {
    int k = indices == null ? column : Arrays.binarySearch(indices, column);
    return k < 0 ? -k - 1 : k;
  }

  /** Writes every column, zeros included, into {@code target} from {@code offset} on. */
  public void copyTo(double[] target, int offset) {
    if (indices == null) {
      System.arraycopy(values, 0, target, offset, size);
      return;
    }
    Arrays.fill(target, offset, offset + size, 0);
    for (int k = 0; k < values.length; k++) {
      target[offset + indices[k]] = values[k];
    }
  }

  /** The dense values, which are this row's own array when it is dense. */
  public double[] toArray() {
    if (indices == null) {
      return values;
    }
    double[] dense = new double[size];
    copyTo(dense, 0);
    return dense;
  }

  public double get(int column) {
    int k = indices == null ? column : Arrays.binarySearch(indices, column);
    return k < 0 ? 0 : values[k];
  }

  /** A copy with one entry changed. */
  public RowVector with(int column, double value) {
    int[] stored =
        indices == null
            ? null
            : IntStream.concat(Arrays.stream(indices), IntStream.of(column))
                .distinct()
                .sorted()
                .toArray();
    double[] changed = new double[stored == null ? size : stored.length];
    RowVector copy = new RowVector(size, stored, changed);
    Arrays.setAll(changed, k -> copy.indexAt(k) == column ? value : get(copy.indexAt(k)));
    return copy;
  }

  public double dot(double[] coefficients) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += values[k] * coefficients[indexAt(k)];
    }
    return sum;
  }

  /** The position among the stored entries of the first NaN or infinity, or -1. */
  public int firstNonFinite() {
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        return k;
      }
    }
    return -1;
  }

  /** A copy in which each NaN is replaced by its column's entry in {@code fills}. */
  public RowVector filled(double[] fills) {
    double[] copy = values.clone();
    for (int k = 0; k < copy.length; k++) {
      if (Double.isNaN(copy[k])) {
        copy[k] = fills[indexAt(k)];
      }
    }
    return new RowVector(size, indices, copy);
  }

  /** This row with the columns in [from, to) taken from another of the same size. */
  public RowVector spliced(RowVector other, int from, int to) {
    if (indices == null) {
      double[] mixed = values.clone();
      System.arraycopy(other.toArray(), from, mixed, from, to - from);
      return dense(mixed);
    }
    int head = storedBefore(from);
    int tail = storedBefore(to);
    int first = other.storedBefore(from);
    int middle = other.storedBefore(to) - first;
    int[] stored = new int[head + middle + stored() - tail];
    double[] mixed = new double[stored.length];
    for (int k = 0; k < stored.length; k++) {
      boolean inside = k >= head && k < head + middle;
      RowVector source = inside ? other : this;
      int at = k < head ? k : inside ? first + k - head : tail + k - head - middle;
      stored[k] = source.indexAt(at);
      mixed[k] = source.values[at];
    }
    return new RowVector(size, stored, mixed);
  }

  /** Returns the first {@code columns} entries. */
  public RowVector leading(int columns) {
    int count = storedBefore(columns);
    return columns == size
        ? this
        : new RowVector(
            columns,
            indices == null ? null : Arrays.copyOf(indices, count),
            Arrays.copyOf(values, count));
  }

  /** Returns the concatenation of this row and {@code other}. */
  public RowVector followedBy(RowVector other) {
    double[] both = Arrays.copyOf(values, stored() + other.stored());
    System.arraycopy(other.values, 0, both, stored(), other.stored());
    if (indices == null && other.indices == null) {
      return dense(both);
    }
    return new RowVector(
        size + other.size,
        IntStream.range(0, both.length)
            .map(k -> k < stored() ? indexAt(k) : size + other.indexAt(k - stored()))
            .toArray(),
        both);
  }
}
