package coupledml.model;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Scores rows with a saved model. It needs only {@code coupledml.jar}, with no Spark on the class
 * path, and one instance may serve many threads.
 *
 * <pre>{@code
 * Scorer scorer = Scorer.load("bank");
 * double probability = scorer.score(Map.of("age", 41, "job", "admin.")).value();
 * }</pre>
 */
public final class Scorer {
  private final TableModel model;
  private final Summary summary;
  private final List<String> columns;

  private Scorer(SavedModel saved) {
    this.model = saved.model();
    this.summary = saved.summary();
    this.columns = model.encoding().features().names();
  }

  /**
   * Loads the folder that {@code train} wrote, a saved model stage, or a saved pipeline that holds
   * only a model stage after a {@code ColumnEncoder}, or after a {@code VectorAssembler} of numeric
   * columns.
   */
  public static Scorer load(Path folder) {
    return new Scorer(SavedModel.read(new LocalFolder(folder)));
  }

  /** Like {@link #load(Path)}. */
  public static Scorer load(String folder) {
    return load(Path.of(folder));
  }

  /** The columns that {@link #score} needs. */
  public List<String> columns() {
    return columns;
  }

  /** How the model's training went. */
  public Summary summary() {
    return summary;
  }

  /**
   * Scores one row. Values may be numbers, text, booleans or dates. A null value is missing and is
   * filled in; a column left out of the map is an error, and other keys are ignored.
   */
  public Prediction score(Map<String, ? extends @Nullable Object> row) {
    return model.score(cells(row));
  }

  /**
   * What {@code predict} would warn of in this row: one message for each category that training
   * never saw, and for each value far outside those of training.
   */
  public List<String> warnings(Map<String, ? extends @Nullable Object> row) {
    Encoding features = model.encoding().features();
    @Nullable Object[] cells = cells(row);
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < cells.length; i++) {
      features.warning(i, cells[i]).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** The whole model as ONNX, with its column encoding: what the {@code export} command writes. */
  public byte[] toOnnx() {
    return OnnxModel.of(model);
  }

  private @Nullable Object[] cells(Map<String, ? extends @Nullable Object> row) {
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = row.get(columns.get(i));
      if (cells[i] == null && !row.containsKey(columns.get(i))) {
        throw new BadInputException(
            "The row lacks the column "
                + Cells.quote(columns.get(i))
                + ". Add it, with null if its value is unknown.");
      }
    }
    return cells;
  }
}
