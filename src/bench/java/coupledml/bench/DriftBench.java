package coupledml.bench;

import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.drift.DriftCounts;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.drift.DriftReference;
import coupledml.model.drift.ReferenceBuilder;
import coupledml.model.encoding.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How often unchanged rows raise any drift alarm, and how often a real change raises one for its
 * column, by simulation and without Spark. The columns are in turn normal, skewed with a fifth
 * missing, small counts, a rare 0/1 value, and 30 categories of very different sizes.
 */
final class DriftBench {
  static final String NAME = "Drift";

  private static final int KINDS = 5;
  private static final int NORMAL = 0;
  private static final int SKEWED = 1;
  private static final int COUNT = 2;
  private static final int RARE = 3;
  private static final int CATEGORY = 4;
  private static final int CATEGORIES = 30;

  /** What replaces a missing value: the mean of the skewed columns. */
  private static final double FILL = Math.exp(0.5);

  private static final int MILLION = 1_000_000;
  private static final int[] TRAINING_ROWS = {50, 300, MILLION};
  private static final int[] NEW_ROWS = {50, 1000, MILLION};

  /**
   * A million new rows are this many rows, each counted equally often. Their shares are noisier
   * than those of a million different rows, so false alarms are overstated.
   */
  private static final int DISTINCT_ROWS = 2000;

  private DriftBench() {}

  private enum Change {
    NONE("", -1),
    SMALL_SHIFT("A shift of 0.1 deviations, too small to matter", NORMAL),
    SHIFT("A shift of half a deviation", NORMAL),
    SPREAD("Twice the spread", NORMAL),
    UNIT("Divided by 100", SKEWED),
    MISSING("30% missing, where none was", NORMAL),
    ONE_CATEGORY("A quarter of the rows move to one category", CATEGORY);

    final String description;
    final int column;

    Change(String description, int column) {
      this.description = description;
      this.column = column;
    }
  }

  static void run() {
    System.out.printf("%nDrift: tables with any alarm on unchanged rows, by new rows%n");
    System.out.printf(
        "%8s %14s %7s %9s %9s %9s%n", "columns", "training rows", "tables", 50, 1000, MILLION);
    for (int columns : new int[] {5, 50, 500}) {
      int tables = columns < 500 ? 200 : 50;
      for (int trainingRows : TRAINING_ROWS) {
        System.out.printf("%8d %14d %7d", columns, trainingRows, tables);
        printAlarmRates(columns, trainingRows, tables, Change.NONE);
      }
    }
    System.out.printf("%nDrift: alarms for the changed one of 20 columns, by new rows%n");
    for (Change change : Change.values()) {
      if (change != Change.NONE) {
        System.out.printf("%-48s", change.description);
        printAlarmRates(20, MILLION, 100, change);
      }
    }
  }

  private static void printAlarmRates(int columns, int trainingRows, int tables, Change change) {
    int[] alarms = new int[NEW_ROWS.length];
    for (int seed = 0; seed < tables; seed++) {
      Simulation simulation = new Simulation(columns, seed);
      DriftMonitor monitor = simulation.monitor(trainingRows);
      List<int[]> bins =
          Stream.generate(() -> simulation.row(change))
              .limit(DISTINCT_ROWS)
              .map(
                  x ->
                      monitor.bins(
                          j -> isMissing(j, x), x, new Prediction(predict(x), null, Map.of())))
              .toList();
      for (int size = 0; size < NEW_ROWS.length; size++) {
        List<ColumnDrift> drift = monitor.compare(counts(monitor, bins, NEW_ROWS[size]), 1);
        boolean alarm =
            change == Change.NONE
                ? drift.stream().anyMatch(ColumnDrift::alarm)
                : drift.get(change.column).alarm();
        alarms[size] += alarm ? 1 : 0;
      }
    }
    IntStream.of(alarms).forEach(count -> System.out.printf(" %8.1f%%", 100.0 * count / tables));
    System.out.println();
  }

  private static DriftCounts counts(DriftMonitor monitor, List<int[]> bins, int rows) {
    DriftCounts once = monitor.newCounts();
    bins.stream().limit(rows).forEach(once::add);
    DriftCounts all = monitor.newCounts();
    while (all.rows() < rows) {
      all.merge(once);
    }
    return all;
  }

  /** A row stores one value for each column, which for a category is the 1 of its feature. */
  private static boolean isMissing(int column, RowVector x) {
    return x.values()[column] == FILL;
  }

  private static double predict(RowVector x) {
    return x.values()[NORMAL] + Math.log(x.values()[SKEWED]) + x.values()[COUNT];
  }

  /** The rows of one table. */
  private static final class Simulation {
    private final SplittableRandom random;
    private final List<Block> blocks = new ArrayList<>();
    private final List<String> featureNames = new ArrayList<>();

    Simulation(int columns, int seed) {
      random = new SplittableRandom(seed);
      for (int j = 0; j < columns; j++) {
        String name = "x" + j;
        int from = featureNames.size();
        if (j % KINDS == CATEGORY) {
          IntStream.range(0, CATEGORIES).forEach(level -> featureNames.add(name + "=" + level));
          blocks.add(new Block(name, Block.Kind.ONE_HOT, from, featureNames.size()));
        } else {
          featureNames.add(name);
          blocks.add(new Block(name, Block.Kind.NUMBERS, from, from + 1));
        }
      }
    }

    DriftMonitor monitor(int trainingRows) {
      List<RowVector> sample =
          Stream.generate(() -> row(Change.NONE))
              .limit(Math.min(trainingRows, ReferenceBuilder.MAX_ROWS))
              .toList();
      double[] fills = featureNames.stream().mapToDouble(name -> FILL).toArray();
      DriftReference reference =
          new DriftReference(
              new ReferenceBuilder(sample, trainingRows, featureNames, fills).ofColumns(blocks),
              ReferenceBuilder.ofPredictions(
                  sample.stream().map(x -> new double[] {predict(x)}).toList()),
              List.of());
      return new DriftMonitor(
          reference, blocks.stream().map(Block::column).toList(), featureNames, List.of());
    }

    RowVector row(Change change) {
      int[] indices = new int[blocks.size()];
      double[] values = new double[blocks.size()];
      for (int j = 0; j < indices.length; j++) {
        double value = j == change.column ? changed(draw(j), change) : draw(j);
        boolean category = j % KINDS == CATEGORY;
        indices[j] = blocks.get(j).from() + (category ? (int) value : 0);
        values[j] = category ? 1 : value;
      }
      return new RowVector(featureNames.size(), indices, values);
    }

    private double draw(int column) {
      return switch (column % KINDS) {
        case NORMAL -> random.nextGaussian();
        case SKEWED -> random.nextInt(5) == 0 ? FILL : Math.exp(random.nextGaussian());
        case COUNT -> Math.floor(2 * random.nextExponential());
        case RARE -> random.nextInt(20) == 0 ? 1 : 0;
        default -> Math.floor(Math.pow(CATEGORIES + 1, random.nextDouble())) - 1;
      };
    }

    private double changed(double value, Change change) {
      return switch (change) {
        case NONE -> value;
        case SMALL_SHIFT -> value + 0.1;
        case SHIFT -> value + 0.5;
        case SPREAD -> 2 * value;
        case UNIT -> value == FILL ? value : value / 100;
        case MISSING -> random.nextDouble() < 0.3 ? FILL : value;
        case ONE_CATEGORY -> random.nextInt(4) == 0 ? 3 : value;
      };
    }
  }
}
