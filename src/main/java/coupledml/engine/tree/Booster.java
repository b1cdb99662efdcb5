package coupledml.engine.tree;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.MicroClusters;
import coupledml.math.Softmax;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Gradient boosting on one thread. Each tree takes a Newton step on Σ weight·loss(target, score),
 * where the loss is the squared error or the cross-entropy of a soft label. A leaf's step is
 * −rate·Σ gradient / (Σ curvature + ridge).
 */
public final class Booster {
  private static final double LEAST_SHARE = 1e-6;

  /**
   * The shape of the ensemble. Start from {@link #DEFAULTS} and name what differs.
   *
   * @param leafRows the minimum number of rows in a leaf. As in LightGBM, the number is estimated
   *     from the leaf's share of the curvature. A minimum of up to {@link MicroClusters#MIN_ROWS}
   *     is also enforced by an exact count.
   * @param ridge the L2 penalty on a leaf's value, in units of weight, so weights should average 1
   * @param columnShare the share of the columns that each tree may split on
   * @param rowShare the probability that a row is used for each tree
   */
  public record Settings(
      int rounds,
      double rate,
      int leaves,
      int leafRows,
      double ridge,
      double columnShare,
      double rowShare,
      long seed) {
    /** LightGBM's defaults. */
    public static final Settings DEFAULTS = new Settings(100, 0.1, 31, 20, 0, 1, 1, 0);

    public Settings withRounds(int rounds) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withRate(double rate) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withLeaves(int leaves) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withLeafRows(int leafRows) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withRidge(double ridge) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withColumnShare(double columnShare) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withRowShare(double rowShare) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }

    public Settings withSeed(long seed) {
      return new Settings(rounds, rate, leaves, leafRows, ridge, columnShare, rowShare, seed);
    }
  }

  /**
   * Binned rows, column by column.
   *
   * @param synthetic which rows were generated, and so do not count toward the size of a leaf
   */
  public record Rows(byte[][] columns, double[] targets, double[] weights, boolean[] synthetic) {
    public Rows(byte[][] columns, double[] targets, double[] weights) {
      this(columns, targets, weights, new boolean[targets.length]);
    }
  }

  private final Bins bins;
  private final Rows rows;
  private final boolean crossEntropy;
  private final Settings settings;
  private final LeafwiseGrower grower;
  private final SplittableRandom random;
  private final int[] varying;
  private final int[] bag;
  private final double[] scores;
  private final double[] gradients;
  private final double[] curvatures;
  private final double[] gains;
  private final List<Tree> trees = new ArrayList<>();

  /** Starts from the best constant. With {@code crossEntropy} the scores are log odds. */
  public Booster(Bins bins, Rows rows, boolean crossEntropy, Settings settings) {
    int count = rows.targets().length;
    this.bins = bins;
    this.rows = rows;
    this.crossEntropy = crossEntropy;
    this.settings = settings;
    this.grower =
        new LeafwiseGrower(PackedBins.of(rows.columns(), bins), rows.synthetic(), settings);
    this.random = new SplittableRandom(settings.seed());
    this.varying =
        IntStream.range(0, bins.columns()).filter(j -> bins.thresholds()[j].length > 0).toArray();
    this.bag = IntStream.range(0, count).toArray();
    this.scores = new double[count];
    this.gradients = new double[count];
    this.curvatures = rows.weights().clone();
    this.gains = new double[bins.columns()];
    double mean = Blas.dot(rows.targets(), rows.weights()) / Arrays.stream(rows.weights()).sum();
    Tree.Builder constant = new Tree.Builder();
    Arrays.fill(
        scores, crossEntropy ? Math.log((mean + LEAST_SHARE) / (1 - mean + LEAST_SHARE)) : mean);
    constant.leaf(0, scores[0]);
    trees.add(constant.build());
  }

  /** The sum of the constant and all the rounds' trees. */
  public ForestPredictor fit() {
    while (trees.size() <= settings.rounds()) {
      Cancellation.check();
      addTree();
    }
    return sumOf(trees);
  }

  /**
   * Fits with early stopping. It stops once the squared error on {@code watched} has not improved
   * for {@code patience} rounds, and returns the best ensemble.
   */
  public ForestPredictor fit(Rows watched, int patience) {
    double[] sums = new double[watched.targets().length];
    double least = Double.POSITIVE_INFINITY;
    int kept = 1;
    while (true) {
      Tree last = trees.get(trees.size() - 1);
      double error = 0;
      for (int i = 0; i < sums.length; i++) {
        sums[i] += BinnedTable.predict(last, watched.columns(), i);
        double difference =
            (crossEntropy ? Softmax.sigmoid(sums[i]) : sums[i]) - watched.targets()[i];
        error += watched.weights()[i] * difference * difference;
      }
      if (error < least) {
        least = error;
        kept = trees.size();
      }
      if (trees.size() > settings.rounds() || trees.size() >= kept + patience) {
        return sumOf(trees.subList(0, kept));
      }
      addTree();
    }
  }

  private void addTree() {
    differentiate();
    int drawn = drawRows();
    grower.load(bag, drawn, gradients, curvatures);
    Tree tree = grower.grow(drawColumns(), scores, gains);
    for (int i = drawn; i < bag.length; i++) {
      scores[bag[i]] += BinnedTable.predict(tree, rows.columns(), bag[i]);
    }
    trees.add(tree);
  }

  private void differentiate() {
    double[] weights = rows.weights();
    double[] targets = rows.targets();
    if (!crossEntropy) {
      for (int i = 0; i < scores.length; i++) {
        gradients[i] = weights[i] * (scores[i] - targets[i]);
      }
      return;
    }
    for (int i = 0; i < scores.length; i++) {
      double p = Softmax.sigmoid(scores[i]);
      gradients[i] = weights[i] * (p - targets[i]);
      curvatures[i] = weights[i] * p * (1 - p);
    }
  }

  /**
   * Samples the rows for the next tree, moves them to the front of {@code bag}, and returns their
   * number.
   */
  private int drawRows() {
    if (settings.rowShare() >= 1) {
      return bag.length;
    }
    int drawn = 0;
    for (int row = 0, spare = bag.length; row < bag.length; row++) {
      bag[random.nextDouble() < settings.rowShare() ? drawn++ : --spare] = row;
    }
    return drawn == 0 ? bag.length : drawn;
  }

  private int[] drawColumns() {
    int count = (int) Math.ceil(settings.columnShare() * varying.length);
    for (int k = 0; k < count; k++) {
      int pick = random.nextInt(k, varying.length);
      int column = varying[pick];
      varying[pick] = varying[k];
      varying[k] = column;
    }
    return Arrays.copyOf(varying, count);
  }

  private ForestPredictor sumOf(List<Tree> kept) {
    double total = Arrays.stream(gains).sum();
    return new ForestPredictor(
        kept.stream().map(bins::unbinned).toList(),
        DoubleStream.generate(() -> 1).limit(kept.size()).toArray(),
        Arrays.stream(gains).map(gain -> total > 0 ? gain / total : 0).toArray());
  }
}
