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

/** Traces the features that an additive model reads back to the user's columns and their units. */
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

  /** The features that mark missing values, by the name of the column or entry that they mark. */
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

  /** A feature of a nameless vector is its own column. */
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

  /** The name of the column, or of the entry or field, that a feature holds or marks as missing. */
  String name(int feature) {
    String name = names.get(feature);
    if (isIndicator(feature)) {
      return name.substring(0, name.length() - INDICATOR.length());
    }
    return isWeekday(feature) ? column(feature) : name;
  }

  /** The feature that marks this column or entry as missing, or {@link #NONE}. */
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

  /** What a position on a curve is multiplied by to be in the units of its scale. */
  static double unit(TermInput input) {
    return input.period() == 0 ? 1 : input.period() == 1 ? HOURS : input.period();
  }

  /** The position at which a term reads a missing cell, or null if that is not known. */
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
    // The layout lacks the fills of a vector's entries, but a row that misses the entry has it.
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

  /** The input's value in each sampled row that has one, in the units of its scale. */
  double[] presentValues(TermInput input) {
    int indicator = indicator(name(input.slot()));
    // Without an indicator, only the fill tells of a missing cell. A whole one may be a real value.
    int feature = isWeekday(input.slot()) ? firstBlock(input.slot()).from() : input.slot();
    Double fill = fill(feature);
    double marker = fill == null || fill == Math.rint(fill) ? Double.NaN : fill;
    return rows.stream()
        .filter(x -> indicator == NONE ? x.get(feature) != marker : x.get(indicator) == 0)
        .mapToDouble(x -> unit(input) * input.read(x))
        .toArray();
  }

  /** The input of a curve, or a side of a pair that has edges. */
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

  /** The input that lists these features of the block in which {@code first} lies. */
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
