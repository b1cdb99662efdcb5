package coupledml.bench;

import com.fasterxml.jackson.core.io.NumberInput;
import coupledml.model.encoding.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * {@link Numbers#parse} beside the JDK's parser and FastDoubleParser, of which Jackson holds a
 * copy. The peers also accept words such as {@code 1d} and {@code NaN}, so they first check the
 * characters.
 */
final class NumbersBench {
  private static final int CELLS = 40_000;

  private NumbersBench() {}

  static void run(List<String> args) {
    Random random = new Random(0);
    for (int decimals : new int[] {0, 2, 6, 16}) {
      double size = decimals <= 2 ? 1000 : 1;
      String[] cells =
          Stream.generate(() -> BigDecimal.valueOf(size * random.nextGaussian()))
              .limit(CELLS)
              .map(value -> value.setScale(decimals, RoundingMode.HALF_UP).toPlainString())
              .toArray(String[]::new);
      String what = CELLS + " cells, " + decimals + " decimals";
      AlgebraBench.compare(what, () -> ours(cells), "JDK", () -> peer(cells, false));
      AlgebraBench.compare(what, () -> ours(cells), "FastDouble", () -> peer(cells, true));
    }
  }

  private static double ours(String[] cells) {
    double sum = 0;
    for (String cell : cells) {
      sum += Numbers.parse(cell, false);
    }
    return sum;
  }

  private static double peer(String[] cells, boolean fast) {
    double sum = 0;
    for (String cell : cells) {
      sum += isPlain(cell) ? NumberInput.parseDouble(cell, fast) : Double.NaN;
    }
    return sum;
  }

  private static boolean isPlain(String cell) {
    int points = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.') {
        points++;
      } else if (c < '0' || c > '9') {
        return false;
      }
    }
    return points <= 1;
  }
}
