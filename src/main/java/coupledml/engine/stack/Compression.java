package coupledml.engine.stack;

import coupledml.engine.algebra.TruncatedSvd;
import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Projection;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reduces X or W to few enough features for kernels and trees. It is fitted to sampled rows and
 * does not use their labels.
 *
 * <p>A wide block is a large set of features from one input column, such as a text or a category
 * with many levels. A compressed row starts with the narrow features, which kernels and trees read
 * directly. These are the features that are kept unchanged, then a few derived features for each
 * wide block, such as its principal components, and the differences between dates. The wide blocks
 * themselves follow, and only {@link TargetEncoding} reads them.
 *
 * @param transform maps an encoded row to a compressed row
 * @param pooled the blocks of original features that were compressed, one for each input column
 */
public record Compression(
    TransformChain transform, Shape shape, List<Block> pooled, List<DateDifference> differences)
    implements Serializable {
  /**
   * A categorical column with more one-hot features than this is a wide block. The count includes
   * the indicator for missing values.
   */
  private static final int MOST_ONE_HOT_COLUMNS = 25;

  // Up to COMMON_INDICATORS of a wide block's most frequent features are also kept unchanged, if
  // each is non-zero in at least COMMON_SHARE of the rows.
  private static final int COMMON_INDICATORS = 12;
  private static final double COMMON_SHARE = 0.01;

  // A vector's rare features form a wide block if there are more than MOST_RARE_FEATURES of them.
  // Rare means non-zero in under RARE_SHARE of the rows.
  private static final int MOST_RARE_FEATURES = 100;
  private static final double RARE_SHARE = 0.05;

  // If at least FEWEST_RARE_INDICATORS one-hot columns are rare, they are merged into one wide
  // block. A column is rare if it is set in fewer than ROWS_OF_RARE_INDICATOR rows, and also in
  // less than 2 × COMMON_SHARE of all rows.
  private static final int FEWEST_RARE_INDICATORS = 40;
  private static final int ROWS_OF_RARE_INDICATOR = 40;

  private static final int COMPONENTS = 16;
  private static final int DENSE_COMPONENTS = 64;
  private static final int MOST_ENCODED_FEATURES = 25_000;
  private static final int MOST_COMPONENT_ROWS = 10_000;

  /** Weights are rounded to six decimals, which halves the size of a saved model. */
  private static final double PRECISION = 1e6;

  /**
   * The sizes of the parts of a compressed row.
   *
   * @param plain the number of leading features that are unchanged
   * @param narrow how many leading features kernels and trees see
   * @param widths the size of each wide block that follows the narrow features
   */
  public record Shape(int plain, int narrow, List<Integer> widths) implements Serializable {
    public static Shape of(int size) {
      return new Shape(size, size, List.of());
    }
  }

  /** Fits a compression that leaves at most about {@code most} narrow features. */
  public static Compression of(
      List<RowVector> rows, List<Block> blocks, int size, int most, long seed) {
    return of(rows, blocks, size, 0, most, seed);
  }

  /**
   * Fits a compression of W that can also read the dates of X. The first {@code borrowed} features
   * of each row are those dates, and they are used only to form differences between dates.
   */
  public static Compression of(
      List<RowVector> rows, List<Block> blocks, int size, int borrowed, int most, long seed) {
    Builder builder = new Builder(rows, size, seed);
    builder.plain.clear(0, borrowed);
    blocks.forEach(builder::add);
    List<DateDifference> differences = DateDifference.among(blocks, borrowed, rows);
    differences.forEach(difference -> builder.derived.add(difference.piece()));
    builder.poolRareIndicators(blocks);
    if (builder.shape().narrow() > most) {
      builder.poolNumbers(blocks, most);
    }
    return builder.build(differences);
  }

  /** Drops the wide blocks from a row whose X and W were compressed to the given shapes. */
  public static Example narrow(Example row, List<Shape> sides) {
    return row.withX(row.x().leading(sides.get(0).narrow()))
        .withW(row.w() == null ? null : row.w().leading(sides.get(1).narrow()));
  }

  /**
   * Returns the transform that selects the narrow features from compressed X followed by compressed
   * W.
   */
  public static TransformChain narrowing(List<Shape> sides) {
    Projection narrowing = narrowFeatures(sides);
    return narrowing.size() == narrowing.inputSize()
        ? TransformChain.IDENTITY
        : TransformChain.of(narrowing);
  }

  static Projection narrowFeatures(List<Shape> sides) {
    IntStream.Builder narrow = IntStream.builder();
    int size = 0;
    for (Shape side : sides) {
      IntStream.range(size, size + side.narrow()).forEach(narrow);
      size += side.narrow() + side.widths().stream().mapToInt(Integer::intValue).sum();
    }
    return new Projection(size, List.of(Projection.Piece.copying(narrow.build().toArray())));
  }

  private static final class Builder {
    private final List<RowVector> rows;
    private final int size;
    private final long seed;
    private final int[] counts;
    private final double[] sums;
    private final double[] squares;
    private final BitSet plain = new BitSet();
    private final List<Projection.Piece> derived = new ArrayList<>();
    private final List<Projection.Piece> wide = new ArrayList<>();
    private final List<Block> pooled = new ArrayList<>();

    Builder(List<RowVector> rows, int size, long seed) {
      this.rows = rows;
      this.size = size;
      this.seed = seed;
      this.counts = new int[size];
      this.sums = new double[size];
      this.squares = new double[size];
      for (RowVector row : rows) {
        for (int k = 0; k < row.stored(); k++) {
          double value = row.values()[k];
          counts[row.indexAt(k)] += value == 0 ? 0 : 1;
          sums[row.indexAt(k)] += value;
          squares[row.indexAt(k)] += value * value;
        }
      }
      plain.set(0, size);
    }

    void add(Block block) {
      int[] features = IntStream.range(block.from(), block.to()).toArray();
      switch (block.kind()) {
        case ONE_HOT, HASHED, TAGS -> {
          if (features.length > MOST_ONE_HOT_COLUMNS) {
            Projection.Piece levels = pool(block, features, COMMON_INDICATORS, feature -> 1);
            if (block.kind() == Block.Kind.TAGS) {
              addComponents(levels, COMPONENTS);
            } else {
              addLogCount(levels.slots());
            }
          }
        }
        case TERMS -> {
          if (features.length > COMPONENTS) {
            addComponents(pool(block, features, 0, feature -> 1), COMPONENTS);
          }
        }
        case VECTOR -> {
          int[] rare =
              Arrays.stream(features)
                  .filter(feature -> counts[feature] < RARE_SHARE * rows.size())
                  .toArray();
          if (rare.length > MOST_RARE_FEATURES) {
            // Scale each feature so that its non-zero values have a root mean square of 1.
            addComponents(
                pool(
                    block,
                    rare,
                    COMMON_INDICATORS,
                    feature ->
                        counts[feature] == 0 ? 0 : Math.sqrt(counts[feature] / squares[feature])),
                COMPONENTS);
          }
        }
        default -> {}
      }
    }

    /**
     * Merges the rare levels of all small categorical columns into one wide block, if there are
     * many of them.
     */
    void poolRareIndicators(List<Block> blocks) {
      int[] rare =
          blocks.stream()
              .filter(block -> block.kind() == Block.Kind.ONE_HOT)
              .flatMapToInt(block -> Arrays.stream(remaining(block)))
              .filter(
                  feature ->
                      counts[feature]
                          < Math.min(ROWS_OF_RARE_INDICATOR, 2 * COMMON_SHARE * rows.size()))
              .toArray();
      if (rare.length >= FEWEST_RARE_INDICATORS) {
        Arrays.stream(rare).forEach(plain::clear);
        wide.add(Projection.Piece.copying(rare));
      }
    }

    /**
     * Replaces numeric features by the principal components of their standardized values, until at
     * most {@code most} narrow features remain. The widest columns are reduced first, each on its
     * own. If that is not enough, all remaining features are reduced together.
     */
    void poolNumbers(List<Block> blocks, int most) {
      List<Block> candidates =
          new ArrayList<>(
              blocks.stream()
                  .sorted(Comparator.comparingInt(block -> -remaining(block).length))
                  .toList());
      candidates.removeIf(block -> remaining(block).length <= DENSE_COMPONENTS);
      candidates.add(new Block("", Block.Kind.VECTOR, 0, size));
      for (Block block : candidates) {
        if (shape().narrow() > most && remaining(block).length > DENSE_COMPONENTS) {
          addComponents(pool(block, remaining(block), 0, this::perDeviation), DENSE_COMPONENTS);
        }
      }
    }

    private int[] remaining(Block block) {
      return IntStream.range(block.from(), block.to()).filter(plain::get).toArray();
    }

    private double perDeviation(int feature) {
      double spread = squares[feature] - sums[feature] * sums[feature] / rows.size();
      return spread > 1e-12 * squares[feature] ? Math.sqrt(rows.size() / spread) : 0;
    }

    /**
     * Makes these features a wide block. Up to {@code indicators} of the most frequent ones also
     * stay among the unchanged features.
     */
    private Projection.Piece pool(
        Block block, int[] features, int indicators, IntToDoubleFunction factor) {
      int[] commonestFirst =
          Arrays.stream(features)
              .boxed()
              .sorted(Comparator.comparingInt(feature -> -counts[feature]))
              .mapToInt(Integer::intValue)
              .toArray();
      Arrays.stream(features).forEach(plain::clear);
      Arrays.stream(commonestFirst)
          .limit(indicators)
          .filter(feature -> counts[feature] >= COMMON_SHARE * rows.size())
          .forEach(plain::set);
      int[] kept = Arrays.stream(commonestFirst).limit(MOST_ENCODED_FEATURES).sorted().toArray();
      Projection.Piece piece =
          Projection.Piece.scaling(
              kept,
              Arrays.stream(kept)
                  .mapToDouble(feature -> (float) factor.applyAsDouble(feature))
                  .toArray());
      wide.add(piece);
      pooled.add(block);
      return piece;
    }

    /**
     * Adds the logarithm of the level's frequency as a feature. It is 0 both for an unseen level
     * and for a level that occurs once.
     */
    private void addLogCount(int[] features) {
      double[] logs =
          Arrays.stream(features)
              .mapToDouble(feature -> rounded(Math.log(Math.max(1, counts[feature]))))
              .toArray();
      derived.add(Projection.Piece.summing(features, List.of(new LinearPredictor(0, logs))));
    }

    private void addComponents(Projection.Piece block, int count) {
      Projection scaled = new Projection(size, List.of(block));
      List<LinearPredictor> components = new ArrayList<>();
      for (double[] direction :
          TruncatedSvd.aboveNoise(
              rows.stream().limit(MOST_COMPONENT_ROWS).map(scaled::apply).toList(), count, seed)) {
        Arrays.setAll(direction, j -> rounded(direction[j]) * block.weights()[j]);
        components.add(new LinearPredictor(0, direction));
      }
      // If all rows are equal there is no principal component. Add a zero feature, because the
      // learners need at least one.
      derived.add(
          Projection.Piece.summing(
              block.slots(),
              components.isEmpty()
                  ? List.of(new LinearPredictor(0, new double[block.size()]))
                  : components));
    }

    private static double rounded(double value) {
      return Math.rint(value * PRECISION) / PRECISION;
    }

    Shape shape() {
      return new Shape(
          plain.cardinality(),
          plain.cardinality() + derived.stream().mapToInt(Projection.Piece::size).sum(),
          wide.stream().map(Projection.Piece::size).toList());
    }

    Compression build(List<DateDifference> differences) {
      List<Projection.Piece> pieces = new ArrayList<>();
      if (!plain.isEmpty()) {
        pieces.add(Projection.Piece.copying(plain.stream().toArray()));
      }
      pieces.addAll(derived);
      pieces.addAll(wide);
      return new Compression(
          plain.cardinality() == size && derived.isEmpty() && wide.isEmpty()
              ? TransformChain.IDENTITY
              : TransformChain.of(new Projection(size, pieces)),
          shape(),
          List.copyOf(pooled),
          differences);
    }
  }
}
