package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An affine map of a row that reads only some of its features. The pieces' outputs follow in order.
 */
public record Projection(int inputSize, List<Piece> pieces) implements Serializable {
  /**
   * Outputs up to this size are always dense. At that size a dense row is about as small as a
   * sparse one, and faster to read.
   */
  private static final int ALWAYS_DENSE = 256;

  /**
   * One group of outputs. If it has offsets, each output is a weighted sum of the features. If it
   * has none, each output is one feature times its weight.
   *
   * @param slots the indices of the features that are read, in ascending order
   * @param weights for each feature in turn, its weight in each sum
   * @param offsets one for each sum
   */
  public record Piece(int[] slots, double[] weights, double[] offsets) implements Serializable {
    public static Piece copying(int[] slots) {
      return scaling(slots, DoubleStream.generate(() -> 1).limit(slots.length).toArray());
    }

    public static Piece scaling(int[] slots, double[] factors) {
      return new Piece(slots, factors, new double[0]);
    }

    /** A sum for each function of these features. Features that no function uses are left out. */
    public static Piece summing(int[] slots, List<LinearPredictor> functions) {
      int[] used =
          IntStream.range(0, slots.length)
              .filter(j -> functions.stream().anyMatch(f -> f.coefficients()[j] != 0))
              .toArray();
      int sums = functions.size();
      double[] weights = new double[used.length * sums];
      Arrays.setAll(weights, at -> functions.get(at % sums).coefficients()[used[at / sums]]);
      return new Piece(
          Arrays.stream(used).map(j -> slots[j]).toArray(),
          weights,
          functions.stream().mapToDouble(LinearPredictor::intercept).toArray());
    }

    public boolean sums() {
      return offsets.length > 0;
    }

    public int size() {
      return sums() ? offsets.length : slots.length;
    }

    /** Returns a feature's position among this piece's, or a negative number if it is not there. */
    private int place(int slot) {
      int guess = slot - slots[0];
      return guess < slots.length && slots[guess] == slot
          ? guess
          : Arrays.binarySearch(slots, slot);
    }
  }

  public Projection {
    pieces = List.copyOf(pieces);
  }

  public int size() {
    int size = 0;
    for (Piece piece : pieces) {
      size += piece.size();
    }
    return size;
  }

  public RowVector apply(RowVector x) {
    int size = size();
    if (size <= ALWAYS_DENSE) {
      double[] values = new double[size];
      write(x, null, values);
      return RowVector.dense(values);
    }
    int most = 0;
    for (Piece piece : pieces) {
      most += piece.sums() ? piece.size() : Math.min(piece.size(), x.stored());
    }
    int[] indices = new int[most];
    double[] values = new double[most];
    int stored = write(x, indices, values);
    RowVector row =
        new RowVector(size, Arrays.copyOf(indices, stored), Arrays.copyOf(values, stored));
    return 2 * stored > size ? RowVector.dense(row.toArray()) : row;
  }

  /**
   * Writes the outputs as a sparse row, or as a dense one if {@code indices} is null. It returns
   * the number of entries that a sparse row stores.
   */
  private int write(RowVector x, int @Nullable [] indices, double[] values) {
    int stored = 0;
    int first = 0;
    for (Piece piece : pieces) {
      int sums = piece.offsets.length;
      int sumsAt = indices == null ? first : stored;
      System.arraycopy(piece.offsets, 0, values, sumsAt, sums);
      for (int s = 0; indices != null && s < sums; s++) {
        indices[stored++] = first + s;
      }
      int last = piece.slots.length - 1;
      int end = last < 0 ? 0 : x.storedBefore(piece.slots[last] + 1);
      for (int k = last < 0 ? 0 : x.storedBefore(piece.slots[0]); k < end; k++) {
        double value = x.values()[k];
        int place = value == 0 ? -1 : piece.place(x.indexAt(k));
        if (place < 0) {
          continue;
        }
        if (sums > 0) {
          for (int s = 0; s < sums; s++) {
            values[sumsAt + s] += value * piece.weights[place * sums + s];
          }
        } else if (indices == null) {
          values[first + place] = value * piece.weights[place];
        } else {
          indices[stored] = first + place;
          values[stored++] = value * piece.weights[place];
        }
      }
      first += piece.size();
    }
    return stored;
  }

  /**
   * Returns the model that applies this projection and then {@code f}. If {@code f} is linear or
   * logistic, so is the result.
   */
  public Predictor before(Predictor f) {
    if (f instanceof LinearPredictor linear) {
      return folded(linear);
    } else if (f instanceof LogisticPredictor logistic) {
      return new LogisticPredictor(logistic.logits().stream().map(this::folded).toList());
    }
    Predictor projected = new ProjectedPredictor(this, f);
    return f instanceof Classifier classifier
        ? new OneVsRestClassifier(List.of(projected), classifier.classes(), false)
        : projected;
  }

  private LinearPredictor folded(LinearPredictor f) {
    double intercept = f.intercept();
    double[] coefficients = new double[inputSize];
    int from = 0;
    for (Piece piece : pieces) {
      double[] own = Arrays.copyOfRange(f.coefficients(), from, from + piece.size());
      intercept += Blas.dot(piece.offsets, own);
      int each = Math.max(1, piece.offsets.length);
      for (int at = 0; at < piece.weights.length; at++) {
        coefficients[piece.slots[at / each]] +=
            piece.weights[at] * own[piece.sums() ? at % each : at];
      }
      from += piece.size();
    }
    return new LinearPredictor(intercept, coefficients);
  }
}
