package coupledml.model.predictor;

import coupledml.math.Hashes;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.Explanation;
import coupledml.model.encoding.Block;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the Shapley values of a row's columns against a background, by sampling permutations
 * (Štrumbelj and Kononenko, 2014).
 *
 * <p>A walk starts at a background row and replaces its columns, one at a time, with those of the
 * explained row. Each column is credited with the change in the prediction that it causes, so the
 * values add up exactly, however few walks there are. The orders depend only on the seed. Every
 * second walk reverses the previous one, which makes the result exact for pairwise interactions.
 *
 * <p>A linear function needs no walk, and neither does an additive one where {@link
 * AdditiveShapley} applies. A regressor's trees are explained by {@link ExactTrees}.
 */
public final class Shapley implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The approximate number of predictions to spend on one row. It is exceeded if a single walk from
   * each background row needs more.
   */
  private static final int PREDICTIONS = 900;

  private static final int MOST_WALKS = 8;

  /** Up to about this many columns, the time to explain a row hardly grows. */
  private static final int NARROW_COLUMNS = 16;

  /**
   * The limit on steps for one walk from every background row. With hundreds of columns, background
   * rows are dropped to stay within it.
   */
  private static final int MOST_STEPS = 8192;

  /**
   * With more columns than this, as in a hashed vector, those that contribute nothing are left out
   * of an explanation.
   */
  private static final int MOST_LISTED = 1000;

  private final Predictor f;
  private final Background background;
  private final boolean clipped;
  private final String[] names;
  private final int[] starts;
  private final double[][] atBackground;
  private final int walks;

  /** For a linear function, each column's terms at the background's one row. */
  private final double[] offsets;

  private final @Nullable AdditiveShapley additive;
  private final @Nullable ExactTrees trees;

  /**
   * Creates an explainer with one contribution for each column of these blocks. In a block without
   * a column name, each feature gets its own.
   *
   * @param clipped whether f is a regressor whose output is read as a probability
   */
  public Shapley(Deployment deployment, List<Block> blocks, boolean clipped) {
    this(deployment, deployment.requireBackground(), blocks, clipped, PREDICTIONS);
  }

  public Shapley(
      Deployment deployment,
      Background whole,
      List<Block> blocks,
      boolean clipped,
      int predictions) {
    this.f = deployment.predictor();
    this.clipped = clipped;
    List<String> columns = new ArrayList<>();
    IntStream.Builder firstFeatures = IntStream.builder();
    String last = "";
    for (Block block : blocks) {
      boolean nameless = block.column().isEmpty();
      for (int j = block.from(); j < (nameless ? block.to() : block.from() + 1); j++) {
        if (nameless || !block.column().equals(last)) {
          columns.add(nameless ? deployment.slotNames().get(j) : block.column());
          firstFeatures.add(j);
        }
      }
      last = block.column();
    }
    this.names = columns.toArray(String[]::new);
    this.starts = firstFeatures.add(f.inputSize()).build().toArray();
    this.additive = clipped ? null : AdditiveShapley.of(f, whole.rows(), starts);
    this.background = additive == null && whole.exactTrees() ? thinned(whole) : whole;
    this.atBackground = f.predictEach(background.rows()).toArray(double[][]::new);
    int affordable = predictions / atBackground.length / Math.max(1, names.length - 1);
    this.walks = Math.max(1, Math.min(MOST_WALKS, affordable / 2 * 2));
    this.offsets =
        f instanceof LinearPredictor linear
            ? terms(linear, background.rows().get(0))
            : new double[0];
    this.trees =
        clipped || atBackground[0].length > 1 || !whole.exactTrees()
            ? null
            : ExactTrees.of(
                f,
                background.rows(),
                IntStream.range(0, f.inputSize()).map(this::columnOf).toArray());
  }

  /**
   * Keeps evenly spaced background rows, few enough for {@code MOST_STEPS}. A walk takes one step
   * for each column in which its two rows differ.
   */
  private Background thinned(Background whole) {
    List<RowVector> rows = whole.rows();
    int steps = differing(rows.get(0), rows.get(rows.size() - 1)).length;
    int kept = Math.min(rows.size(), Math.max(1, MOST_STEPS / Math.max(1, steps)));
    return new Background(
        IntStream.range(0, kept)
            .mapToObj(k -> rows.get((2 * k + 1) * rows.size() / (2 * kept)))
            .toList(),
        whole.seed());
  }

  /**
   * Explains the predicted number, the probability of the second of two classes, or that of the
   * most likely of more classes. The row must come from {@link Deployment#checked}.
   */
  public Explanation explain(RowVector x) {
    double[] outputs = f.predict(x);
    int output = outputs.length > 2 ? Classifier.decide(outputs, 0) : outputs.length - 1;
    double[] values = contributions(x, output);
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int c = 0; c < values.length; c++) {
      if (values[c] != 0 || values.length <= MOST_LISTED) {
        byName.merge(names[c], values[c], Double::sum);
      }
    }
    return new Explanation(
        Arrays.stream(atBackground).mapToDouble(one -> read(one, output)).average().orElseThrow(),
        Collections.unmodifiableMap(byName));
  }

  /** Whether a row may take hundreds of predictions. */
  public boolean isSampled() {
    return additive != null ? additive.isClipped() : !(f instanceof LinearPredictor) || clipped;
  }

  /**
   * Returns how many rows to explain together, as one unit of work. The more columns a row has, the
   * longer it takes, so a unit has fewer rows and its progress still shows.
   */
  public int rowsPerBlock() {
    return isSampled()
        ? Math.max(1, InputBlock.SIZE / (1 + names.length / NARROW_COLUMNS))
        : InputBlock.SIZE;
  }

  /** Each column's contribution to one of f's outputs. */
  public double[] contributions(RowVector x, int output) {
    if (f instanceof LinearPredictor linear && !clipped) {
      return Matrices.difference(terms(linear, x), offsets);
    }
    double[] exact = additive == null ? null : additive.contributions(x);
    return exact != null ? exact : sampled(x, output);
  }

  private double[] sampled(RowVector x, int output) {
    double end = toSample(InputBlock.of(List.of(x)), output)[0];
    double[] atStart = toSample(InputBlock.of(background.rows()), output);
    Credits credits = new Credits(output);
    for (int b = 0; b < atStart.length; b++) {
      RowVector start = background.rows().get(b);
      int[] order = differing(x, start);
      for (int walk = 0; walk < walks; walk++) {
        if (walk % 2 == 0) {
          shuffle(order, Hashes.of(background.seed(), (long) b * walks + walk));
        }
        credits.add(new Step(Step.START, null, atStart[b]));
        RowVector row = start;
        for (int step = 0; step < order.length; step++) {
          int column = order[walk % 2 == 0 ? step : order.length - 1 - step];
          row = row.spliced(x, starts[column], starts[column + 1]);
          credits.add(new Step(column, step == order.length - 1 ? null : row, end));
        }
      }
    }
    double[] sums = credits.settled();
    Arrays.setAll(sums, c -> sums[c] / atStart.length / walks);
    if (trees != null) {
      trees.addTo(sums, x);
    }
    return sums;
  }

  /**
   * One step of a walk.
   *
   * @param column the column that the step replaced, or {@code START} at the background row
   * @param row the row after the step. It is null at either end of a walk, where the prediction is
   *     {@code known}.
   */
  private record Step(int column, @Nullable RowVector row, double known) {
    static final int START = -1;
  }

  /** Sums each column's changes in the prediction. The steps wait until they fill a block. */
  private final class Credits {
    private final double[] sums = new double[names.length];
    private final List<Step> waiting = new ArrayList<>();
    private final List<RowVector> rows = new ArrayList<>();
    private final int output;
    private long stored;
    private double before;

    Credits(int output) {
      this.output = output;
    }

    void add(Step step) {
      waiting.add(step);
      if (step.row() != null) {
        rows.add(step.row());
        stored += step.row().stored();
      }
      if (InputBlock.isFull(rows.size(), stored)) {
        settled();
      }
    }

    /** Credits the waiting steps, and returns the sums so far. */
    double[] settled() {
      double[] predicted = rows.isEmpty() ? new double[0] : toSample(InputBlock.of(rows), output);
      int next = 0;
      for (Step step : waiting) {
        double after = step.row() == null ? step.known() : predicted[next++];
        if (step.column() != Step.START) {
          sums[step.column()] += after - before;
        }
        before = after;
      }
      waiting.clear();
      rows.clear();
      stored = 0;
      return sums;
    }
  }

  /**
   * Returns the part of the output that is explained by sampling, which excludes any trees that are
   * explained exactly.
   */
  private double[] toSample(InputBlock rows, int output) {
    if (trees != null) {
      return trees.remainder(rows);
    }
    double[] values = f.predictBlock(rows)[output];
    if (clipped) {
      Arrays.setAll(values, i -> Classifier.clip(values[i]));
    }
    return values;
  }

  private double read(double[] outputs, int output) {
    return clipped ? Classifier.clip(outputs[output]) : outputs[output];
  }

  private double[] terms(LinearPredictor linear, RowVector row) {
    double[] sums = new double[names.length];
    for (int k = 0; k < row.stored(); k++) {
      sums[columnOf(row.indexAt(k))] += linear.coefficients()[row.indexAt(k)] * row.values()[k];
    }
    return sums;
  }

  private int columnOf(int feature) {
    int place = Arrays.binarySearch(starts, feature);
    return place >= 0 ? place : -place - 2;
  }

  /** The columns in which two rows differ, ascending. The others need no step. */
  private int[] differing(RowVector a, RowVector b) {
    BitSet columns = new BitSet();
    for (RowVector row : List.of(a, b)) {
      for (int k = 0; k < row.stored(); k++) {
        if (a.get(row.indexAt(k)) != b.get(row.indexAt(k))) {
          columns.set(columnOf(row.indexAt(k)));
        }
      }
    }
    return columns.stream().toArray();
  }

  /** Shuffles with our own hash, so that a new release of Java cannot change an explanation. */
  private static void shuffle(int[] order, long seed) {
    for (int i = order.length - 1; i > 0; i--) {
      int pick = Math.floorMod(Hashes.of(seed, i), i + 1);
      int moved = order[pick];
      order[pick] = order[i];
      order[i] = moved;
    }
  }
}
