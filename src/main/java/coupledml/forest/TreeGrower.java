package coupledml.forest;

import coupledml.math.Hashes;
import coupledml.model.predictor.Tree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Grows weighted regression trees from histograms. Weights enter the squared error and the leaf
 * means; the least leaf size counts distinct rows. One grower serves one thread.
 */
final class TreeGrower {
  /** The most labeled rows, and the most unlabeled ones, that one tree draws. */
  private static final int MOST_DRAWS = 500_000;

  private static final double NEGLIGIBLE_GAP = 1e-13;

  /** A tree on bin numbers, and each column's share of its reduction in error. */
  record Grown(Tree tree, double[] importances) implements Serializable {}

  private final BinnedTable table;
  private final Lesson lesson;
  private final ForestSettings settings;
  private final int[][] strata;
  private final SplitSearch search;
  private final int[] rows;
  private final double[] weights;
  private final double[] sums;
  private final int[] spareRows;
  private final double[] spareWeights;
  private final double[] spareSums;

  TreeGrower(BinnedTable table, Lesson lesson, ForestSettings settings) {
    this.table = table;
    this.lesson = lesson;
    this.settings = settings;
    IntPredicate trains = row -> lesson.weight(table, row) > 0;
    this.strata =
        new int[][] {
          IntStream.range(0, table.labeled()).filter(trains).toArray(),
          IntStream.range(table.labeled(), table.rows()).filter(trains).toArray()
        };
    int capacity = Math.min(MOST_DRAWS, strata[0].length) + Math.min(MOST_DRAWS, strata[1].length);
    this.rows = new int[capacity];
    this.weights = new double[capacity];
    this.sums = new double[capacity];
    this.spareRows = new int[capacity];
    this.spareWeights = new double[capacity];
    this.spareSums = new double[capacity];
    this.search = new SplitSearch(rows, weights, sums, settings.leafRows());
  }

  /** Tree number {@code index} of the forest, which depends on nothing but that and the seed. */
  Grown grow(int index) {
    SplittableRandom random =
        new SplittableRandom(Hashes.of(settings.seed(), 2L * index + (lesson.teacher() ? 1 : 0)));
    int size = bootstrap(random);
    Growth growth =
        new Growth(
            new Tree.Builder(),
            new double[table.columns().length],
            IntStream.range(lesson.firstColumn(table), lesson.endColumn(table)).toArray(),
            random);
    grow(growth, 0, 0, size, 0);
    double total = Arrays.stream(growth.gains()).sum();
    return new Grown(
        growth.tree().build(),
        Arrays.stream(growth.gains()).map(gain -> total > 0 ? gain / total : 0).toArray());
  }

  private record Growth(
      Tree.Builder tree, double[] gains, int[] columns, SplittableRandom random) {}

  private void grow(Growth growth, int node, int from, int to, int depth) {
    double weight = 0;
    double sum = 0;
    for (int i = from; i < to; i++) {
      weight += weights[i];
      sum += sums[i];
    }
    double mean = sum / weight;
    search.reset(from, to, weight, sum);
    if (depth < settings.depth() && to - from >= 2L * settings.leafRows()) {
      tryColumns(growth);
    }
    if (search.gain() <= weight * Math.pow(NEGLIGIBLE_GAP * mean, 2)) {
      growth.tree().leaf(node, mean);
      return;
    }
    growth.gains()[search.column()] += search.gain();
    int left = growth.tree().split(node, search.column(), search.bin());
    int middle = partition(table.columns()[search.column()], search.bin(), from, to);
    grow(growth, left, from, middle, depth + 1);
    grow(growth, left + 1, middle, to, depth + 1);
  }

  /**
   * Draws rows with replacement, labeled and unlabeled apart, and returns how many are distinct.
   */
  private int bootstrap(SplittableRandom random) {
    int size = 0;
    for (int[] stratum : strata) {
      int draws = Math.min(MOST_DRAWS, stratum.length);
      byte[] counts = new byte[stratum.length];
      for (int draw = 0; draw < draws; draw++) {
        counts[random.nextInt(counts.length)]++;
      }
      for (int i = 0; i < counts.length; i++) {
        if (counts[i] > 0) {
          rows[size] = stratum[i];
          weights[size] = counts[i] * lesson.weight(table, stratum[i]) * stratum.length / draws;
          sums[size] = weights[size] * lesson.target(table, stratum[i]);
          size++;
        }
      }
    }
    return size;
  }

  /**
   * Tries a random subset of the columns, and goes on while all that it tried are constant here.
   */
  private void tryColumns(Growth growth) {
    int[] columns = growth.columns();
    int wanted = settings.columnsPerNode(columns.length);
    boolean anyVaried = false;
    for (int tried = 0; tried < columns.length && (tried < wanted || !anyVaried); tried++) {
      int pick = growth.random().nextInt(tried, columns.length);
      int column = columns[pick];
      columns[pick] = columns[tried];
      columns[tried] = column;
      anyVaried |= search.tryColumn(column, table.columns()[column]);
    }
  }

  /** A stable partition, so that a node's rows ascend and its reads of a column run forwards. */
  private int partition(byte[] column, int bin, int from, int to) {
    int left = from;
    int right = 0;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      double weight = weights[i];
      double sum = sums[i];
      // Writing both sides and advancing one avoids a branch that cannot be predicted.
      int goesRight = (bin - (column[row] & 0xFF)) >>> 31;
      rows[left] = row;
      weights[left] = weight;
      sums[left] = sum;
      spareRows[right] = row;
      spareWeights[right] = weight;
      spareSums[right] = sum;
      left += 1 - goesRight;
      right += goesRight;
    }
    System.arraycopy(spareRows, 0, rows, left, right);
    System.arraycopy(spareWeights, 0, weights, left, right);
    System.arraycopy(spareSums, 0, sums, left, right);
    return left;
  }
}
