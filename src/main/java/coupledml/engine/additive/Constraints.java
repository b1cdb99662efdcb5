package coupledml.engine.additive;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.engine.data.ColumnNames;
import coupledml.engine.data.Layout;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Cells;
import coupledml.model.report.Constraint;
import coupledml.model.task.Task;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** The features in which the prediction must be monotone. */
public final class Constraints {
  private final Layout layout;
  private final SortedMap<Integer, Direction> byFeature = new TreeMap<>();

  /** Finds the named columns, and refuses those that cannot be constrained. */
  public Constraints(Layout layout, Task task, List<String> increasing, List<String> decreasing) {
    this.layout = layout;
    increasing.forEach(name -> add(name, Direction.INCREASING));
    decreasing.forEach(name -> add(name, Direction.DECREASING));
    if (task.classes() > 2 && !byFeature.isEmpty()) {
      throw BadInputException.of(
          "%s is for a numeric label or for two classes, but the label has %s classes. Drop the"
              + " option, or merge the classes into two.",
          option(of(byFeature.firstKey())), task.classes());
    }
  }

  private void add(String name, Direction direction) {
    int feature = featureOf(name, option(direction));
    Direction earlier = byFeature.put(feature, direction);
    if (earlier != null && earlier != direction) {
      throw BadInputException.of(
          "Column %s is in both %s and %s. Keep it in one of them.",
          Cells.quote(name), Option.INCREASING, Option.DECREASING);
    }
  }

  /**
   * Returns the index of the named feature. A number or a date is named by its column, and an entry
   * of a struct or vector by a name such as {@code v[3]}.
   */
  private int featureOf(String name, Option option) {
    int feature = ColumnNames.find(layout.featureNames(), name);
    List<Block> blocks = layout.featureBlocks();
    if (feature >= 0 && blocks.stream().anyMatch(block -> holdsAsNumber(block, feature))) {
      return feature;
    }
    if (feature >= 0 || ColumnNames.find(blocks.stream().map(Block::column).toList(), name) >= 0) {
      throw BadInputException.of(
          "%s names %s, which was not read as a single number or date, so its values have no"
              + " order. Take it out of %s, or give that column as numbers.%s",
          option,
          Cells.quote(name),
          option,
          Finding.of(" A ColumnEncoder keeps numbers that look like codes with %s.", Option.NUMERIC)
              .onlyFor(FrontEnd.PIPELINE, Finding.NOTHING));
    }
    throw BadInputException.of(
        "%s names %s, which is %s. Take it out of %s.%s",
        option,
        Cells.quote(name),
        ColumnNames.find(layout.privilegedColumns(), name) >= 0
            ? "privileged, and so not an input of the model"
            : "not an input of the model",
        option,
        ColumnNames.suggestion(layout.featureNames(), name));
  }

  private static boolean holdsAsNumber(Block block, int feature) {
    return feature >= block.from() && feature < block.to() && CandidateTerms.hasNumbers(block);
  }

  static Option option(Direction direction) {
    return direction == Direction.INCREASING ? Option.INCREASING : Option.DECREASING;
  }

  Direction of(int feature) {
    return byFeature.getOrDefault(feature, Direction.FREE);
  }

  /** The constrained features, ascending. */
  public List<Integer> features() {
    return List.copyOf(byFeature.keySet());
  }

  String nameOf(int feature) {
    return layout.featureNames().get(feature);
  }

  /** The constraints as the summary lists them. */
  public List<Constraint> describe() {
    return features().stream()
        .map(
            feature -> new Constraint(nameOf(feature), of(feature).name().toLowerCase(Locale.ROOT)))
        .toList();
  }
}
