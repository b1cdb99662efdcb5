package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.cluster.Serialized;
import coupledml.columns.ColumnRoles;
import coupledml.columns.LabelOptions;
import coupledml.columns.TrainingTable;
import coupledml.engine.data.Example;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.math.ColumnStats;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The Bank Marketing table on the driver, and the splits of the paper's Appendix B.2. */
final class BankData {
  private static final int ROWS = 41_188;
  private static final int LABELED = 200;
  private static final int UNLABELED = 10_000;
  private static final double TEST_SHARE = 0.2;
  private static final double MIXED_SHARE = 0.35;
  private static final double DROPOUT = 0.10;
  private static final double NOISE = 0.15;

  private final List<Example> rows;

  BankData(Experiment.Setting setting) throws IOException {
    String file = setting.dataFile("bank-additional-full.csv", "https://doi.org/10.24432/C5K306");
    Table table = TableReader.open(setting.spark(), file, ReadOptions.DETECT);
    ColumnRoles roles =
        ColumnRoles.of(
            table,
            new ColumnRoles.Request(
                "y",
                List.of("duration,pdays,previous,poutcome"),
                List.of(),
                List.of("campaign"),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                null,
                null));
    this.rows =
        new TrainingTable(table, null, roles, new LabelOptions("yes", null, null, true), null)
            .rows().map(Serialized::new).take(ROWS + 1).stream().map(Serialized::get).toList();
    if (rows.size() != ROWS || rows.stream().anyMatch(row -> row.w() == null || !row.isLabeled())) {
      throw new BadInputException(
          file
              + " is not the public table, which has "
              + ROWS
              + " complete rows. Download it again.");
    }
  }

  /** A stratified 80/20 split, standardized on the training pool, with W as it was recorded. */
  TrainTestSplit split(long seed) {
    Random random = new Random(seed);
    List<Example> pool = new ArrayList<>(rows);
    List<Example> test = takeStratified(pool, (int) Math.ceil(TEST_SHARE * ROWS), random);
    UnaryOperator<RowVector> scaleX = standardizer(pool.stream().map(Example::x).toList());
    UnaryOperator<RowVector> scaleW =
        standardizer(pool.stream().map(row -> requireNonNull(row.w())).toList());
    List<Example> chosen = takeStratified(pool, LABELED, random);
    Collections.shuffle(pool, random);
    chosen.addAll(pool.subList(0, UNLABELED));
    List<Example> training = new ArrayList<>();
    for (Example row : chosen) {
      double label = training.size() < LABELED ? row.label() : Double.NaN;
      training.add(
          new Example(scaleX.apply(row.x()), scaleW.apply(requireNonNull(row.w())), label, 1, 0));
    }
    return new TrainTestSplit(
        training,
        test.stream()
            .map(row -> new Example(scaleX.apply(row.x()), null, row.label(), 1, 0))
            .toList(),
        seed);
  }

  /** Removes rows from the pool in the proportion of its classes. */
  private static List<Example> takeStratified(List<Example> pool, int count, Random random) {
    Collections.shuffle(pool, random);
    long positives =
        Math.round(count * pool.stream().mapToDouble(Example::label).sum() / pool.size());
    long[] wanted = {count - positives, positives};
    List<Example> taken = new ArrayList<>();
    List<Example> left = new ArrayList<>();
    pool.forEach(row -> (wanted[(int) row.label()]-- > 0 ? taken : left).add(row));
    pool.clear();
    pool.addAll(left);
    return taken;
  }

  private static UnaryOperator<RowVector> standardizer(List<RowVector> pool) {
    ColumnStats stats = new ColumnStats(pool.get(0).size());
    pool.forEach(row -> stats.add(row, 1));
    return row -> {
      double[] raw = row.toArray();
      return RowVector.dense(
          IntStream.range(0, raw.length)
              .mapToDouble(
                  j -> stats.isBinary(j) ? raw[j] : (raw[j] - stats.mean(j)) / stats.scale(j))
              .toArray());
    };
  }

  /**
   * The preset {@code mix_plus_noise}: some rows swap their W, cells drop out, and noise is added.
   */
  static TrainTestSplit corrupted(TrainTestSplit clean) {
    Random random = new Random(Hashes.of(clean.seed(), 1));
    List<Example> rows = clean.training();
    List<Integer> order = new ArrayList<>(IntStream.range(0, rows.size()).boxed().toList());
    Collections.shuffle(order, random);
    int mixed = (int) Math.round(MIXED_SHARE * rows.size());
    List<Example> training = new ArrayList<>(rows);
    for (int k = 0; k < order.size(); k++) {
      double[] w =
          requireNonNull(rows.get(order.get(k < mixed ? (k + 1) % mixed : k)).w())
              .toArray()
              .clone();
      for (int j = 0; j < w.length; j++) {
        w[j] = (random.nextDouble() < DROPOUT ? 0 : w[j]) + NOISE * random.nextGaussian();
      }
      training.set(order.get(k), rows.get(order.get(k)).withW(RowVector.dense(w)));
    }
    return new TrainTestSplit(training, clean.test(), clean.seed());
  }
}
