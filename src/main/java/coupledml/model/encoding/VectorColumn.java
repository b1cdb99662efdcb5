package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.math.RowVector;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A vector or an array of numbers, with one feature for each entry.
 *
 * @param fills what replaces each entry where it is missing
 * @param flagged the positions of the entries that have a missing-value indicator
 */
public record VectorColumn(String name, double[] fills, int[] flagged) implements ColumnEncoding {

  /** Creates a column that replaces missing values by zero and has no indicators. */
  public VectorColumn(String name, int size) {
    this(name, new double[size], new int[0]);
  }

  @Override
  public int width() {
    return fills.length + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return Stream.concat(
            IntStream.range(0, fills.length).mapToObj(feature -> name + "[" + feature + "]"),
            Arrays.stream(flagged).mapToObj(feature -> name + "[" + feature + "] is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.VECTOR, fills.length, flagged.length);
  }

  /** Converts a cell to a vector, and refuses it unless it has this column's size. */
  public RowVector vectorOf(Object cell) {
    Object converted = asVector(cell);
    if (converted instanceof RowVector vector && vector.size() == fills.length) {
      return vector;
    }
    String found =
        converted instanceof RowVector vector ? "one of size " + vector.size() : Cells.quote(cell);
    throw new BadInputException(
        "Column "
            + Cells.quote(name)
            + " must hold vectors of size "
            + fills.length
            + ", but a row has "
            + found
            + ". Give every row the same columns.");
  }

  /**
   * Returns whether encoding this vector would only copy it. A zero rules that out, because zeros
   * decide whether the encoded row is sparse.
   */
  boolean leavesUnchanged(RowVector vector) {
    if (flagged.length > 0 || vector.indices() != null || vector.size() != fills.length) {
      return false;
    }
    for (double value : vector.values()) {
      if (value == 0 || !Double.isFinite(value)) {
        return false;
      }
    }
    return fills.length > 0;
  }

  /** An array or list of numbers as a vector, with NaN for a null; any other cell as it is. */
  private static Object asVector(Object cell) {
    if (cell instanceof RowVector) {
      return cell;
    } else if (cell instanceof double[] values) {
      return RowVector.dense(values);
    } else if (cell instanceof float[] values) {
      return RowVector.dense(
          IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray());
    }
    Object items = cell instanceof Object[] array ? Arrays.asList(array) : cell;
    if (items instanceof List<?> list
        && list.stream().allMatch(item -> item == null || item instanceof Number)) {
      return RowVector.dense(
          list.stream()
              .mapToDouble(
                  item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
              .toArray());
    }
    return cell;
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      for (int feature = 0; feature < width(); feature++) {
        row.set(feature, feature < fills.length ? fills[feature] : 1);
      }
      return false;
    }
    RowVector vector = vectorOf(cell);
    row.reserve(vector.stored());
    BitSet missing = new BitSet(0);
    for (int k = 0; k < vector.stored(); k++) {
      int feature = vector.indexAt(k);
      double value = ColumnEncoding.requireFinite(name, vector.values()[k]);
      if (Double.isNaN(value)) {
        missing.set(feature);
      }
      row.set(feature, Double.isNaN(value) ? fills[feature] : value);
    }
    for (int indicator = 0; indicator < flagged.length; indicator++) {
      row.set(fills.length + indicator, missing.get(flagged[indicator]) ? 1 : 0);
    }
    return missing.cardinality() < fills.length;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return graph.flaggedInput(name, fills, flagged);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    String array = dialect.identifier(name);
    return FeatureSql.withIndicators(
        IntStream.range(0, fills.length)
            .mapToObj(at -> FeatureSql.plain(dialect, dialect.entry(array, at), fills[at]))
            .toList(),
        flagged);
  }

  @Override
  public String describe() {
    return "vector of " + fills.length;
  }
}
