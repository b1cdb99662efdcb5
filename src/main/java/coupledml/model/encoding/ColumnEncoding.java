package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one column becomes slots of a row.
 *
 * @param fills for each numeric slot, the training mean that replaces a missing value
 * @param levels the category keys in ascending order, one slot each
 * @param buckets for a column with too many categories to list, the slots that they are hashed into
 * @param spellings how training wrote the levels, where that differs from their keys
 * @param flagged the slots whose being missing sets an extra 0/1 slot; {0} for categories
 * @param range what training saw in a number or date column; null where a model does not record it
 */
public record ColumnEncoding(
    String name,
    Kind kind,
    Spelling spelling,
    double[] fills,
    List<String> levels,
    int[] flagged,
    int buckets,
    List<String> spellings,
    @Nullable ValueRange range)
    implements Serializable {
  /** The most categories that are listed for one column. */
  public static final int MAX_CATEGORIES = 1000;

  /** What the cells hold. {@code CODE} is a category that is written as a number. */
  public enum Kind {
    NUMBER,
    DATE,
    CATEGORY,
    CODE,
    VECTOR
  }

  /** A number, a date or a vector. */
  public static ColumnEncoding numeric(String name, Kind kind, double[] fills, int... flagged) {
    return new ColumnEncoding(
        name, kind, Spelling.PLAIN, fills, List.of(), flagged, 0, List.of(), null);
  }

  /** One slot for each level. An unseen level sets none, which is near the average level. */
  public static ColumnEncoding oneHot(
      String name, Kind kind, Collection<String> levels, boolean flagMissing) {
    return new ColumnEncoding(
        name,
        kind,
        Spelling.PLAIN,
        new double[0],
        List.copyOf(new TreeSet<>(levels)),
        new int[flagMissing ? 1 : 0],
        0,
        List.of(),
        null);
  }

  /** One slot for each hash of a level, so that no list of levels is needed. */
  public static ColumnEncoding hashed(String name, Kind kind, int buckets, boolean flagMissing) {
    return new ColumnEncoding(
        name,
        kind,
        Spelling.PLAIN,
        new double[0],
        List.of(),
        new int[flagMissing ? 1 : 0],
        buckets,
        List.of(),
        null);
  }

  public ColumnEncoding spelled(Spelling other) {
    return new ColumnEncoding(name, kind, other, fills, levels, flagged, buckets, spellings, range);
  }

  public ColumnEncoding writtenAs(List<String> others) {
    return new ColumnEncoding(name, kind, spelling, fills, levels, flagged, buckets, others, range);
  }

  public ColumnEncoding within(ValueRange seen) {
    return new ColumnEncoding(
        name, kind, spelling, fills, levels, flagged, buckets, spellings, seen);
  }

  /** Whether this is a column of 0 and 1. Without a recorded range, only its mean can tell. */
  public boolean isBinary() {
    return kind == Kind.NUMBER && (range == null ? fills[0] >= 0 && fills[0] <= 1 : range.binary());
  }

  public boolean isOneHot() {
    return kind == Kind.CATEGORY || kind == Kind.CODE;
  }

  public int width() {
    return fills.length + levels.size() + buckets + flagged.length;
  }

  public List<String> slotNames() {
    List<String> names = new ArrayList<>();
    for (int slot = 0; slot < fills.length; slot++) {
      names.add(slotName(slot));
    }
    levels.forEach(level -> names.add(name + "=" + level));
    IntStream.range(0, buckets).forEach(bucket -> names.add(name + " #" + bucket));
    for (int slot : flagged) {
      names.add(slotName(slot) + " is missing");
    }
    return names;
  }

  private String slotName(int slot) {
    return kind == Kind.VECTOR ? name + "[" + slot + "]" : name;
  }

  /** The slot of a category cell, or a negative number if training never saw it. */
  public int levelOf(Object cell) {
    String key = kind == Kind.CODE ? spelling.code(cell) : Cells.key(Cells.text(cell));
    if (buckets > 0) {
      return (int) Hashes.ofText(0, key) & (buckets - 1);
    }
    int level = Collections.binarySearch(levels, key);
    if (level < 0) {
      level = Collections.binarySearch(levels, Cells.plainSpaces(key));
    }
    if (level < 0) {
      level = Collections.binarySearch(levels, Cells.plain(key));
    }
    return level >= 0 ? level : Spelling.sameAnswer(levels, Cells.plain(key));
  }

  /** Whether a cell is a category that training never saw, or a value far outside its own. */
  public boolean isUnfamiliar(Object cell) {
    return isOneHot() ? levelOf(cell) < 0 : range != null && range.isFar(valueOf(cell));
  }

  /** The warning about unfamiliar cells, with {@code which} after the finding. */
  public String unfamiliarWarning(String which) {
    if (range == null) {
      return "Column "
          + Cells.quote(name)
          + " holds a category that training never saw"
          + which
          + ". It counts as none of the known ones.";
    }
    DoubleFunction<String> shown = kind == Kind.DATE ? Dates::format : Numbers::brief;
    return "Column "
        + Cells.quote(name)
        + " holds a value far outside those of training ("
        + shown.apply(range.least())
        + " to "
        + shown.apply(range.most())
        + ")"
        + which
        + ". The prediction may be far off. Correct the cell, or declare it missing with"
        + " --missing.";
  }

  /** The finite value of a number or date cell. */
  public double valueOf(Object cell) {
    double value = kind == Kind.DATE ? spelling.date(cell) : spelling.number(cell);
    if (Double.isNaN(value) && isBinary()) {
      value = Spelling.yesOrNo(cell);
    }
    if (Double.isNaN(value)) {
      throw new BadInputException(
          "Column "
              + Cells.quote(name)
              + " holds "
              + Cells.quote(cell)
              + ", which is not a "
              + (kind == Kind.DATE ? "date" : "number")
              + ". Correct it, or declare it missing with --missing.");
    }
    return requireFinite(name, value);
  }

  /** Returns the value, or refuses an infinity in the named column. */
  public static double requireFinite(String column, double value) {
    if (Double.isInfinite(value)) {
      throw new BadInputException(
          "Column "
              + Cells.quote(column)
              + " holds an infinite value. Replace it with a finite number, or leave the cell"
              + " empty.");
    }
    return value;
  }

  /** Writes a cell, null when missing, and returns whether it held any value. */
  boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      for (int slot = 0; slot < fills.length; slot++) {
        row.set(slot, fills[slot]);
      }
      for (int slot = width() - flagged.length; slot < width(); slot++) {
        row.set(slot, 1);
      }
      return false;
    }
    if (kind == Kind.VECTOR) {
      return writeVector(vectorOf(cell), row);
    }
    if (isOneHot()) {
      int level = levelOf(cell);
      row.set(level, level < 0 ? 0 : 1);
    } else {
      row.set(0, valueOf(cell));
    }
    return true;
  }

  /** The row in a vector cell, checked against this column's size. */
  public RowVector vectorOf(Object cell) {
    Object converted = cell instanceof double[] values ? RowVector.dense(values) : cell;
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

  private boolean writeVector(RowVector vector, RowBuilder row) {
    BitSet missing = new BitSet(0);
    for (int k = 0; k < vector.stored(); k++) {
      int slot = vector.indexAt(k);
      double value = requireFinite(name, vector.values()[k]);
      if (Double.isNaN(value)) {
        missing.set(slot);
      }
      row.set(slot, Double.isNaN(value) ? fills[slot] : value);
    }
    for (int flag = 0; flag < flagged.length; flag++) {
      row.set(fills.length + flag, missing.get(flagged[flag]) ? 1 : 0);
    }
    return missing.cardinality() < fills.length;
  }
}
