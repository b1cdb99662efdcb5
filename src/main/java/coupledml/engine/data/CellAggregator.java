package coupledml.engine.data;

import coupledml.BadInputException;
import coupledml.math.ExactSum;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.MissingValues;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The categories, or the slot means and gaps, of one column of a frame. */
final class CellAggregator implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeSet<String> levels = new TreeSet<>();
  private final Map<Integer, ExactSum> sums = new HashMap<>();
  private final Map<Integer, Long> gaps = new TreeMap<>();
  private @Nullable RowExtremes extremes;
  private long present;
  private long absent;

  void add(ColumnEncoding shape, @Nullable Object raw) {
    Object cell = MissingValues.USUAL.present(raw);
    if (cell == null) {
      absent++;
      return;
    }
    present++;
    if (cell instanceof String text && shape.isOneHot()) {
      addLevel(Cells.plain(Cells.key(text)));
      return;
    }
    RowVector values =
        cell instanceof Double number ? RowVector.dense(number) : shape.vectorOf(cell);
    extremes = extremes == null ? RowExtremes.ifNarrow(values.size()) : extremes;
    extremes.add(values);
    for (int k = 0; k < values.stored(); k++) {
      double value = values.values()[k];
      if (Double.isNaN(value)) {
        gaps.merge(values.indexAt(k), 1L, Long::sum);
      } else if (value != 0 && Double.isFinite(value)) {
        sums.computeIfAbsent(values.indexAt(k), slot -> new ExactSum()).add(value);
      }
    }
  }

  private void addLevel(String level) {
    if (levels.size() <= ColumnEncoding.MAX_CATEGORIES) {
      levels.add(level);
    }
  }

  void merge(CellAggregator other) {
    present += other.present;
    absent += other.absent;
    if (other.extremes != null) {
      extremes = extremes == null ? other.extremes : extremes.merge(other.extremes);
    }
    other.levels.forEach(this::addLevel);
    other.sums.forEach(
        (slot, sum) -> sums.computeIfAbsent(slot, unused -> new ExactSum()).merge(sum));
    other.gaps.forEach((slot, count) -> gaps.merge(slot, count, Long::sum));
  }

  ColumnEncoding encoding(ColumnEncoding shape) {
    if (levels.size() > ColumnEncoding.MAX_CATEGORIES) {
      throw new BadInputException(
          "Column "
              + Cells.quote(shape.name())
              + " has more than "
              + ColumnEncoding.MAX_CATEGORIES
              + " categories. Take it out of privilegedCols, or merge its rare values.");
    }
    if (shape.isOneHot()) {
      return ColumnEncoding.oneHot(shape.name(), shape.kind(), levels, absent > 0);
    }
    double[] means = new double[shape.fills().length];
    RowExtremes watched = extremes;
    sums.forEach(
        (slot, sum) -> {
          long missing = gaps.getOrDefault(slot, 0L);
          means[slot] =
              watched == null || watched.columns().length == 0
                  ? sum.mean(present - missing)
                  : watched.of(slot, missing).meanWithoutStrays(sum);
        });
    // A whole vector that is absent sets every flag, so one flag is enough to mark that.
    int[] flagged =
        IntStream.range(0, shape.fills().length)
            .filter(slot -> gaps.containsKey(slot) || (slot == 0 && absent > 0))
            .toArray();
    return ColumnEncoding.numeric(shape.name(), shape.kind(), means, flagged);
  }
}
