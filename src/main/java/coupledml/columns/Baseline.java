package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.format.TableModel;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The predictions that a model is compared with, from another model or from a column of the table.
 * They are converted to the form of the evaluated model's outputs, with the classes in that model's
 * order.
 */
public sealed interface Baseline extends Serializable {
  /** The cells that {@link #outputs} reads. */
  int[] positions();

  double[] outputs(TableRow row);

  /** The probability above which the baseline predicts the model's positive class. */
  double threshold();

  /** Whether the baseline names a class for each row, and gives no probabilities. */
  default boolean namesClasses() {
    return false;
  }

  /** Refuses a model of another kind of label, or of other classes. */
  static void requireSameLabel(TableModel model, TableModel other) {
    LabelEncoding ours = model.encoding().label();
    LabelEncoding theirs = other.encoding().label();
    if (ours.classes().size() != theirs.classes().size()
        || Arrays.stream(classOrder(model, other)).filter(at -> at >= 0).distinct().count()
            != ours.classes().size()) {
      throw BadInputException.of(
          "The model predicts %s, but that of %s predicts %s. Give a model of the same label.",
          describe(ours), Option.AGAINST, describe(theirs));
    }
  }

  private static String describe(LabelEncoding label) {
    return label.classes().isEmpty()
        ? "a number"
        : "the classes " + String.join(", ", label.classes());
  }

  /** For each of the model's classes, its position among the other model's. */
  private static int[] classOrder(TableModel model, TableModel other) {
    return model.encoding().label().classes().stream()
        .mapToInt(other.encoding().label()::positionOf)
        .toArray();
  }

  /**
   * Converts class probabilities to the task's outputs. A regressor of two classes has only one
   * output, that of the positive class.
   */
  private static double[] asOutputs(Task task, double[] probabilities) {
    return task.outputs() == 1 ? new double[] {probabilities[1]} : probabilities;
  }

  static Baseline ofModel(
      TableModel model, TableModel other, TableProfile profile, List<Finding> warnings) {
    String ours = model.encoding().label().name();
    String theirs = other.encoding().label().name();
    if (!ours.equals(theirs)) {
      warnings.add(
          Finding.of(
              "The model of %s was trained to predict %s, but both models are measured on %s.",
              Option.AGAINST, Cells.quote(theirs), Cells.quote(ours)));
    }
    BoundEncoding features = BoundEncoding.of(other.encoding().features(), profile, warnings);
    return new OtherModel(model.task(), other, features, classOrder(model, other));
  }

  static Baseline ofColumn(
      TableModel model, String name, TableProfile profile, List<Finding> warnings) {
    Task task = model.task();
    ColumnProfile cells = profile.column(name);
    // Whole numbers are read as classes and not as probabilities. So are other numbers, if they are
    // the names of the classes.
    boolean holdsProbabilities =
        task.isBinary()
            && cells.parsed(CellKind.NUMBER).misfit == null
            && cells.booleans == 0
            && !cells.isWholeNumbers()
            && cells
                .extremes(CellKind.NUMBER, Spelling.PLAIN)
                .anyMatch(value -> model.encoding().label().positionOf(value) < 0);
    NumberColumn numbers =
        new NumberColumn(name, 0)
            .spelled(
                holdsProbabilities || !task.hasClasses()
                    ? SpellingInference.resolve(
                        profile, name, CellKind.NUMBER, Spelling.PLAIN, warnings)
                    : Spelling.PLAIN);
    return new Column(
        task,
        model.encoding().label(),
        numbers,
        task.hasClasses() && !holdsProbabilities,
        profile.table().position(name, Option.AGAINST_COLUMN),
        profile.table().options().missing(),
        holdsProbabilities ? model.threshold() : TableModel.EVEN_ODDS);
  }

  /** Another model, which reads its own columns. */
  final class OtherModel implements Baseline {
    private static final long serialVersionUID = 1L;
    private final Task task;
    private final TableModel model;
    private final BoundEncoding features;
    private final int[] classOrder;

    private OtherModel(Task task, TableModel model, BoundEncoding features, int[] classOrder) {
      this.task = task;
      this.model = model;
      this.features = features;
      this.classOrder = classOrder;
    }

    @Override
    public int[] positions() {
      return features.positions();
    }

    @Override
    public double[] outputs(TableRow row) {
      double[] reported = model.task().reported(model.deployment().predict(features.encode(row)));
      return task.hasClasses()
          ? asOutputs(task, Arrays.stream(classOrder).mapToDouble(at -> reported[at]).toArray())
          : reported;
    }

    @Override
    public double threshold() {
      boolean otherPositiveClass = task.isBinary() && classOrder[1] == 0;
      return otherPositiveClass ? 1 - model.threshold() : model.threshold();
    }
  }

  /** A column of numbers, of probabilities of the positive class, or of classes. */
  record Column(
      Task task,
      LabelEncoding label,
      NumberColumn numbers,
      boolean namesClasses,
      int position,
      MissingValues missing,
      double threshold)
      implements Baseline {
    @Override
    public int[] positions() {
      return new int[] {position};
    }

    @Override
    public double[] outputs(TableRow row) {
      Object cell = missing.present(row.cells()[position]);
      if (cell == null) {
        throw BadInputException.of(
            "The column %s of %s is empty in a labeled row. Give every labeled row a prediction,"
                + " or leave such rows out of the table.",
            Cells.quote(numbers.name()), Option.AGAINST_COLUMN);
      }
      if (namesClasses) {
        return task.truth(classOf(cell));
      }
      double value = numbers.valueOf(cell);
      if (!task.hasClasses()) {
        return new double[] {value};
      } else if (value < 0 || value > 1) {
        throw neitherClassNorProbability(cell);
      }
      return asOutputs(task, new double[] {1 - value, value});
    }

    /**
     * Returns the class that a cell names. If there are two classes and neither is called 0 or 1,
     * then 1 means the positive class and 0 the other.
     */
    private double classOf(Object cell) {
      int at = label.positionOf(cell);
      if (at >= 0) {
        return at;
      }
      double value = Spelling.PLAIN.number(cell);
      boolean hasOtherNames = label.positionOf("0") < 0 && label.positionOf("1") < 0;
      if (task.isBinary() && hasOtherNames && (value == 0 || value == 1)) {
        return value;
      }
      throw neitherClassNorProbability(cell);
    }

    private BadInputException neitherClassNorProbability(Object cell) {
      return BadInputException.of(
          "The column %s of %s holds %s. Give a column of the classes %s%s.",
          Cells.quote(numbers.name()),
          Option.AGAINST_COLUMN,
          Cells.quote(cell),
          String.join(", ", label.classes()),
          task.isBinary()
              ? ", or of the probability of " + Cells.quote(label.classes().get(1)) + " from 0 to 1"
              : "");
    }
  }
}
