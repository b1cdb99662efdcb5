package coupledml.engine.additive;

import static coupledml.math.MicroClusters.MIN_ROWS;

import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.TimestampColumn.Cycle;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.TermInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds the candidate main effects of the user's columns, and the binned inputs from which pairs
 * can be formed.
 */
final class CandidateTerms {
  private static final int CURVE_BINS = 16;
  private static final int PAIR_BINS = 8;

  /**
   * A vector with more features than this, such as an embedding or hashed text, gets linear weights
   * and no curves.
   */
  private static final int LONGEST_VECTOR_WITH_CURVES = 256;

  /**
   * Moves a pair's bin edges along a cyclic input, such as the time of day, slightly off their
   * round values. Many rows lie exactly on the full hour, and a rounding error in exported SQL
   * could otherwise put them into the neighbouring bin.
   */
  private static final double OFF_THE_HOUR = 1e-6;

  final List<TermFit> terms = new ArrayList<>();
  final List<BinnedInput> sides = new ArrayList<>();

  private final Layout layout;
  private final Constraints constraints;
  private final List<RowVector> rows;
  private final int realRows;
  private final int outputs;

  /**
   * Builds the candidates. The first {@code realRows} rows come from the table, and the rest are
   * synthetic. Only the real rows determine the knots and bins.
   */
  CandidateTerms(
      Layout layout, Constraints constraints, List<RowVector> rows, int realRows, int outputs) {
    this.layout = layout;
    this.constraints = constraints;
    this.rows = rows;
    this.realRows = realRows;
    this.outputs = outputs;
    for (Block block : layout.featureBlocks()) {
      if (block.kind() == Block.Kind.TIME) {
        addDate(block);
      } else if (hasNumbers(block)) {
        IntStream.range(block.from(), block.to()).forEach(feature -> addNumber(block, feature));
      } else if (block.to() > block.from()) {
        addWeights(block);
      }
    }
  }

  /** Whether each feature of this block is a number with a curve of its own. */
  static boolean hasNumbers(Block block) {
    return switch (block.kind()) {
      case NUMBERS, TIME, COMPONENTS -> true;
      case VECTOR -> block.to() - block.from() <= LONGEST_VECTOR_WITH_CURVES;
      case ONE_HOT, HASHED, TAGS, TERMS -> false;
    };
  }

  private void addNumber(Block block, int feature) {
    String name = layout.featureNames().get(feature);
    if (name.equals(block.column() + " is missing")) {
      terms.add(new LinearTermFit(feature, feature + 1, rows, outputs));
    } else if (!TimestampColumn.isCycleFeature(block.column(), name)) {
      addCurve(TermInput.of(feature), constraints.of(feature));
    }
  }

  /**
   * Adds the curves of a date. A date with a monotone constraint gets no cyclic terms, since a
   * cycle cannot be monotone.
   */
  private void addDate(Block block) {
    Direction direction = constraints.of(block.from());
    addCurve(TermInput.of(block.from()), direction);
    for (Cycle cycle : direction == Direction.FREE ? Cycle.values() : new Cycle[0]) {
      int feature = layout.featureNames().indexOf(cycle.featureNames(block.column()).get(0));
      if (feature >= 0) {
        addCurve(
            cycle == Cycle.WEEKDAY
                ? TermInput.of(feature)
                : new TermInput(block.from(), cycle.days()),
            direction);
      }
    }
  }

  private void addCurve(TermInput input, Direction direction) {
    double[] values = rows.stream().mapToDouble(input::read).toArray();
    Quantiles quantiles = new Quantiles(Arrays.copyOf(values, realRows));
    double[] knots = quantiles.knots(CURVE_BINS);
    if (knots.length < 2) {
      return;
    }
    TermFit curve = new CurveFit(input, direction, knots, values, outputs);
    terms.add(curve);
    double[] edges =
        Arrays.stream(quantiles.edges(PAIR_BINS))
            .map(edge -> input.period() == 0 ? edge : edge + OFF_THE_HOUR)
            .toArray();
    sides.add(BinnedInput.of(curve, PairTable.Side.ofNumbers(input, edges), direction, rows));
  }

  private void addWeights(Block block) {
    TermFit term = new LinearTermFit(block.from(), block.to(), rows, outputs);
    terms.add(term);
    int[] common = block.kind() == Block.Kind.ONE_HOT ? commonCategories(block) : new int[0];
    if (common.length > 0) {
      sides.add(
          BinnedInput.of(
              term, PairTable.Side.ofCategories(block.from(), common), Direction.FREE, rows));
    }
  }

  /**
   * Returns the feature indices of the most frequent categories, in ascending order. All other
   * categories share one bin.
   */
  private int[] commonCategories(Block block) {
    int[] counts = new int[block.to() - block.from()];
    for (RowVector x : rows.subList(0, realRows)) {
      for (int k = x.storedBefore(block.from()); k < x.storedBefore(block.to()); k++) {
        counts[x.indexAt(k) - block.from()] += x.values()[k] == 0 ? 0 : 1;
      }
    }
    return IntStream.range(0, counts.length)
        .filter(level -> counts[level] >= MIN_ROWS)
        .boxed()
        .sorted(Comparator.comparingInt(level -> -counts[level]))
        .limit(PAIR_BINS - 1)
        .mapToInt(level -> block.from() + level)
        .sorted()
        .toArray();
  }
}
