package coupledml.engine.training;

import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.TermInput;
import coupledml.model.report.Shape;
import coupledml.model.report.Shape.Scale;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Maps each feature that an additive model reads to the user's column and its unit. */
final class ShapeInputs {
  static final int NONE = -1;

  private static final String INDICATOR = " is missing";
  private static final double HOURS = 24;

  private final Deployment deployment;
  private final List<String> names;
  private final List<RowVector> rows;
  private final Block[] blocks;

  /** The first block of each column, by the column's name. */
  private final Map<String, Block> firstBlocks = new HashMap<>();

  /** The missing-value indicators, by the name of the column or entry that they belong to. */
  private final Map<String, Integer> indicators = new HashMap<>();

  ShapeInputs(Deployment deployment, Layout layout, List<RowVector> rows) {
    this.deployment = deployment;
    this.names = layout.featureNames();
    this.rows = rows;
    this.blocks = new Block[layout.xSize()];
    for (Block block : layout.featureBlocks()) {
      Arrays.fill(blocks, block.from(), block.to(), block);
      firstBlocks.putIfAbsent(block.column(), block);
    }
    for (int feature = 0; feature < blocks.length; feature++) {
      if (isIndicator(feature)) {
        indicators.put(name(feature), feature);
      }
    }
  }

  /**
   * Returns the name of a feature's column. Each feature of an unnamed vector counts as a column.
   */
  String column(int feature) {
    String column = blocks[feature].column();
    return column.isEmpty() ? names.get(feature) : column;
  }

  boolean isIndicator(int feature) {
    Block block = blocks[feature];
    String name = names.get(feature);
    return name.equals(block.column() + INDICATOR)
        || (block.kind() == Block.Kind.NUMBERS
            && name.endsWith(INDICATOR)
            && !name.equals(column(feature)));
  }

  /**
   * Returns the name of the column, entry or field that a feature holds, or whose missing values it
   * indicates.
   */
  String name(int feature) {
    String name = names.get(feature);
    if (isIndicator(feature)) {
      return name.substring(0, name.length() - INDICATOR.length());
    }
    return isWeekday(feature) ? column(feature) : name;
  }

  /** Returns the missing-value indicator of a column or entry, or {@link #NONE}. */
  int indicator(String name) {
    return indicators.getOrDefault(name, NONE);
  }

  private Block firstBlock(int feature) {
    return firstBlocks.getOrDefault(blocks[feature].column(), blocks[feature]);
  }

  private boolean isWeekday(int feature) {
    return firstBlock(feature).kind() == Block.Kind.TIME
        && names
            .get(feature)
            .equals(TimestampColumn.Cycle.WEEKDAY.featureNames(column(feature)).get(0));
  }

  private Scale scale(TermInput input) {
    if (input.period() > 0) {
      return input.period() == 1 ? Scale.HOUR : Scale.DAY_OF_YEAR;
    } else if (isWeekday(input.slot())) {
      return Scale.WEEKDAY;
    }
    return blocks[input.slot()].kind() == Block.Kind.TIME ? Scale.DATE : Scale.NUMBER;
  }

  /**
   * Returns the factor that converts a position on a curve into the units that the report shows.
   */
  static double unit(TermInput input) {
    return input.period() == 0 ? 1 : input.period() == 1 ? HOURS : input.period();
  }

  /**
   * Returns the position on a curve at which a missing value is read, or null if that is not known.
   */
  @Nullable Double missingPosition(TermInput input) {
    int feature = input.slot();
    Double fill = fill(feature);
    if (fill == null) {
      return null;
    }
    double read = fill;
    for (Fence fence : fences(feature)) {
      read = fence.excludes(read) ? fence.fill() : read;
    }
    return new TermInput(0, input.period()).read(RowVector.dense(read));
  }

  private @Nullable Double fill(int feature) {
    Block block = blocks[feature];
    if (block.column().isEmpty()) {
      return deployment.fills()[feature];
    } else if (isWeekday(feature)) {
      return TimestampColumn.MISSING_WEEKDAY;
    } else if (feature == block.from() && block.fill() != null) {
      return block.fill();
    }
    // The layout does not record what replaces a missing entry of a vector, so read that value from
    // a row in which the entry is missing.
    int indicator = isIndicator(feature) ? NONE : indicator(name(feature));
    return rows.stream()
        .filter(x -> indicator != NONE && x.get(indicator) != 0)
        .findFirst()
        .map(x -> x.get(feature))
        .orElse(null);
  }

  private List<Fence> fences(int feature) {
    return deployment.fences().stream().filter(fence -> fence.column() == feature).toList();
  }

  /**
   * Returns the input's values in the sampled rows in which it is not missing, in the units that
   * the report shows.
   */
  double[] presentValues(TermInput input) {
    int indicator = indicator(name(input.slot()));
    // Without an indicator, a missing value can be recognised only by the mean that replaced it. If
    // that mean is a whole number, real values may equal it, so no row is taken to be missing.
    int feature = isWeekday(input.slot()) ? firstBlock(input.slot()).from() : input.slot();
    Double fill = fill(feature);
    double marker = fill == null || fill == Math.rint(fill) ? Double.NaN : fill;
    return rows.stream()
        .filter(x -> indicator == NONE ? x.get(feature) != marker : x.get(indicator) == 0)
        .mapToDouble(x -> unit(input) * input.read(x))
        .toArray();
  }

  /** Describes the input of a curve, or a numeric side of a pair. */
  Shape.Input ofNumbers(TermInput input, double[] points) {
    int feature = input.slot();
    Double missing = missingPosition(input);
    List<Fence> fences = input.period() == 0 ? fences(feature) : List.of();
    return new Shape.Input(
        isIndicator(feature) ? names.get(feature) : name(feature),
        scale(input),
        Arrays.stream(points).mapToObj(point -> unit(input) * point).toList(),
        List.of(),
        missing == null ? null : unit(input) * missing,
        fences.stream()
            .map(fence -> new Shape.Outliers(bound(fence.low()), bound(fence.high()), fence.fill()))
            .toList());
  }

  private static @Nullable Double bound(double value) {
    return Math.abs(value) < Double.MAX_VALUE ? value : null;
  }

  Shape.Input ofSide(PairTable.Side side) {
    return side.hasCategories()
        ? ofNames(side.input().slot(), side.indicators())
        : ofNumbers(side.input(), side.edges());
  }

  /**
   * Describes an input that is a list of named features, such as categories or terms.
   *
   * @param first any feature of the block that the features belong to
   */
  Shape.Input ofNames(int first, int[] features) {
    String column = blocks[first].column();
    Scale scale =
        switch (blocks[first].kind()) {
          case ONE_HOT -> Scale.CATEGORY;
          case HASHED -> Scale.BUCKET;
          case TAGS -> Scale.TAG;
          case TERMS -> Scale.TERM;
          case NUMBERS, TIME, VECTOR, COMPONENTS -> Scale.ENTRY;
        };
    String prefix =
        switch (scale) {
          case CATEGORY -> column + "=";
          case BUCKET -> column + " ";
          case TAG -> column + " has ";
          case TERM -> column + ": ";
          default -> "";
        };
    List<String> listed =
        Arrays.stream(features)
            .mapToObj(
                feature -> isIndicator(feature) ? "(missing)" : after(prefix, names.get(feature)))
            .toList();
    return new Shape.Input(
        column.isEmpty() ? "features" : column, scale, List.of(), listed, null, List.of());
  }

  private static String after(String prefix, String name) {
    return name.startsWith(prefix) ? name.substring(prefix.length()) : name;
  }
}
