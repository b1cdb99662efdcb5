package coupledml.engine.data;

import coupledml.Finding;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds labeled rows that are duplicates of one another, such as those that a join produces. A
 * duplicate among the training rows would leak the label of a held-out row, so duplicates are put
 * into one group and share a fold.
 *
 * <p>When the columns have few distinct values, rows are also equal by chance, and new rows will be
 * too. Such rows are not grouped. The number of chance repeats is estimated from the unlabeled rows
 * and from the frequencies of each column's values.
 */
final class Copies {
  /**
   * If a row is expected to repeat at least this many times by chance, its repeats are not evidence
   * of duplication.
   */
  private static final double MOST_CHANCE_COPIES = 0.25;

  /**
   * Repeats count as duplicates only if they are this many times as frequent as chance explains.
   */
  private static final double EXCESS = 3;

  private static final double SHARE_WORTH_A_WARNING = 0.02;
  private static final int ROWS_FOR_FREQUENCIES = 2000;

  private Copies() {}

  /**
   * Returns the rows with a shared group for each set of duplicates. All other rows get no group.
   */
  static List<Example> grouped(List<Example> labeled, Supplier<List<Example>> unlabeled) {
    long[] groups = new long[labeled.size()];
    // Rows with equal X can be duplicates even if a join gave them different W. But when X has few
    // distinct values, only equal X and W together show a duplicate. So both are tried.
    mark(
        groups, labeled, unlabeled, row -> row.w() == null ? row.x() : row.x().followedBy(row.w()));
    mark(groups, labeled, unlabeled, Example::x);
    return IntStream.range(0, groups.length)
        .mapToObj(i -> labeled.get(i).withGroup(groups[i]))
        .toList();
  }

  private static void mark(
      long[] groups,
      List<Example> labeled,
      Supplier<List<Example>> unlabeled,
      Function<Example, RowVector> view) {
    Map<Long, List<Integer>> equal = new LinkedHashMap<>();
    for (int i = 0; i < groups.length; i++) {
      equal
          .computeIfAbsent(Hashes.ofRow(0, view.apply(labeled.get(i))), key -> new ArrayList<>())
          .add(i);
    }
    if (equal.size() == groups.length) {
      return;
    }
    List<Example> others = unlabeled.get();
    Map<Long, Long> amongOthers =
        others.stream()
            .collect(
                Collectors.groupingBy(
                    row -> Hashes.ofRow(0, view.apply(row)), Collectors.counting()));
    Function<List<Integer>, RowVector> cells = places -> view.apply(labeled.get(places.get(0)));
    Frequencies frequencies =
        new Frequencies(equal.values().stream().limit(ROWS_FOR_FREQUENCIES).map(cells).toList());
    Map<Long, List<Integer>> suspects = new HashMap<>();
    double expected = 0;
    for (Map.Entry<Long, List<Integer>> same : equal.entrySet()) {
      double chanceCopies =
          groups.length
              * Math.max(
                  amongOthers.getOrDefault(same.getKey(), 0L) / (others.size() + 1.0),
                  frequencies.chanceOf(cells.apply(same.getValue())));
      if (chanceCopies < MOST_CHANCE_COPIES * Math.max(1, same.getValue().size() - 1)) {
        expected += Math.min(1, chanceCopies) / 2;
        if (same.getValue().size() > 1) {
          suspects.put(same.getKey(), same.getValue());
        }
      }
    }
    if (suspects.size() > EXCESS * expected) {
      suspects.forEach((hash, places) -> places.forEach(i -> groups[i] = hash));
    }
  }

  /**
   * Counts how often each value occurs in each column. Only the stored entries of a sparse row are
   * visited.
   */
  private static final class Frequencies {
    private record Cell(int column, double value) {}

    private final Map<Cell, Integer> counts = new HashMap<>();
    private final Map<Integer, Integer> nonZero = new TreeMap<>();
    private final int rows;
    private final double logOfZeros;

    Frequencies(List<RowVector> sample) {
      rows = sample.size();
      sample.stream()
          .flatMap(Frequencies::cells)
          .forEach(
              cell -> {
                counts.merge(cell, 1, Integer::sum);
                nonZero.merge(cell.column(), 1, Integer::sum);
              });
      logOfZeros = nonZero.values().stream().mapToDouble(count -> logShare(rows - count)).sum();
    }

    private static Stream<Cell> cells(RowVector row) {
      return IntStream.range(0, row.stored())
          .filter(k -> row.values()[k] != 0)
          .mapToObj(k -> new Cell(row.indexAt(k), row.values()[k]));
    }

    private double logShare(int count) {
      return Math.log(Math.max(1.0, count) / rows);
    }

    /** The chance of drawing this row, if the columns were independent. */
    double chanceOf(RowVector row) {
      return Math.exp(
          logOfZeros
              + cells(row)
                  .mapToDouble(
                      cell ->
                          logShare(counts.getOrDefault(cell, 0))
                              - logShare(rows - nonZero.getOrDefault(cell.column(), 0)))
                  .sum());
    }
  }

  /**
   * Returns a warning if more than a small share of the sampled rows duplicate another row and its
   * label.
   */
  static List<Finding> warnings(LabeledSample sample) {
    long distinct =
        IntStream.range(0, sample.size())
            .mapToLong(
                i -> Hashes.ofNumber(Hashes.of(0, sample.cluster(i)), sample.rows().get(i).label()))
            .distinct()
            .count();
    long copies = sample.size() - distinct;
    return sample.grouped() || copies < SHARE_WORTH_A_WARNING * sample.size()
        ? List.of()
        : List.of(
            Finding.text(
                String.format(
                    Locale.ROOT,
                    "%,d of the %,d %slabeled rows are copies of others, with the same features and"
                        + " label. Copies are kept in one fold, but each one gives its row more"
                        + " weight in training. If a join made them by mistake, remove them.",
                    copies,
                    sample.size(),
                    sample.complete() ? "" : "sampled ")));
  }
}
