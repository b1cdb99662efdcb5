package coupledml.io.table;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dhatim.fastexcel.reader.Cell;

/**
 * Tracks the stored results of one sheet's formulas. A program that writes workbooks but cannot
 * calculate may store no result. Others, such as XlsxWriter, store 0 and request a recalculation
 * when the file is opened.
 */
final class StoredResults {
  private final boolean awaitCalculation;
  private final Map<Integer, String> firstInColumn = new LinkedHashMap<>();
  private final Set<Integer> withZero = new HashSet<>();
  private final Set<Integer> withOther = new HashSet<>();

  StoredResults(boolean awaitCalculation) {
    this.awaitCalculation = awaitCalculation;
  }

  void add(Cell formula) {
    int column = formula.getColumnIndex();
    firstInColumn.computeIfAbsent(column, unused -> formula.getAddress().toString());
    Object value = formula.getValue();
    if (value != null) {
      (value instanceof BigDecimal number && number.signum() == 0 ? withZero : withOther)
          .add(column);
    }
  }

  /** Whether the stored results are zeros that stand in for a calculation. */
  boolean arePlaceholders() {
    return awaitCalculation && withOther.isEmpty() && !withZero.isEmpty();
  }

  Optional<String> warning(String file) {
    String remedy = " To compute them, open the file in a spreadsheet, recalculate it and save it.";
    if (arePlaceholders() || (withZero.isEmpty() && withOther.isEmpty())) {
      return firstInColumn.values().stream()
          .findFirst()
          .map(
              cell ->
                  "The formulas in "
                      + file
                      + ", the first in "
                      + cell
                      + ", have no stored values and were read as empty."
                      + remedy);
    }
    return firstInColumn.keySet().stream()
        .filter(at -> awaitCalculation && withZero.contains(at) && !withOther.contains(at))
        .findFirst()
        .map(
            at ->
                "The stored value of every formula from "
                    + firstInColumn.get(at)
                    + " down in "
                    + file
                    + " is 0, and was read as 0. The formulas may never have been computed."
                    + remedy);
  }
}
