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
 * Finds the labeled rows that are copies of one another, as a join leaves them. A copy in training
 * would give a held-out row's label away, so copies become one group.
 *
 * <p>Where the columns have few values, rows are also equal by chance, and new rows will be too.
 * Those stay apart. The unlabeled rows and the columns' frequencies tell what chance would give.
 */
final class Copies {
  /** A row that chance would repeat this often, or more, is no evidence of copying. */
  private static final double MOST_CHANCE_COPIES = 0.25;

  /** How many times more repeats than chance explains it takes to call them copies. */
  private static final double EXCESS = 3;

  private static final double SHARE_WORTH_A_WARNING = 0.02;
  private static final int ROWS_FOR_FREQUENCIES = 2000;

  private Copies() {}

  /** The rows, where each copy has its original's group, and any other row has none. */
  static List<Example> grouped(List<Example> labeled, Supplier<List<Example>> unlabeled) {
    long[] groups = new long[labeled.size()];
    // Equal X is enough, since a join may bring another W. A coarse X needs W to tell.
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

  /** How often each column holds each of its values. A row costs only its stored entries. */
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

  /** Says so if copies with the same label are more than a few of the sample. */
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
                    "%,d of the %,d %slabeled rows are copies of others, with the same X and label."
                        + " Copies share a fold, and add to their row's weight. If a join made"
                        + " them, remove them.",
                    copies,
                    sample.size(),
                    sample.complete() ? "" : "sampled ")));
  }
}
