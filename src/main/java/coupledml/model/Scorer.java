package coupledml.model;

import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.math.RowVector;
import coupledml.model.dialect.Dialect;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.ZoneWarnings;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import coupledml.model.sql.SqlModel;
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
  private volatile @Nullable Shapley explainer;
  private volatile Map.@Nullable Entry<Double, Intervals.Bounds> lastBounds;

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

  /** Returns the summary of the model's training, as in {@code report.json}. */
  public Summary summary() {
    return summary;
  }

  /**
   * Scores one row. Values may be numbers, text, booleans, dates and times, lists, arrays or maps.
   * A null value is missing and is filled in; a column left out of the map is an error, and other
   * keys are ignored.
   */
  public Prediction score(Map<String, ? extends @Nullable Object> row) {
    return model.score(cells(row));
  }

  /**
   * Returns a prediction interval for the row, at a level such as 0.9. The level holds on average
   * over rows like the training rows. Intervals are available only for a numeric label, and only if
   * the model was trained with validation.
   */
  public PredictionInterval interval(Map<String, ? extends @Nullable Object> row, double level) {
    Map.Entry<Double, Intervals.Bounds> known = lastBounds;
    if (known == null || known.getKey() != level) {
      known = Map.entry(level, model.bounds(level));
      lastBounds = known;
    }
    RowVector x = checked(row);
    return known.getValue().around(x, model.ofChecked(x).value());
  }

  /**
   * Each column's contribution to {@link Prediction#value}. It can take several hundred times as
   * long as {@link #score}.
   */
  public Explanation explain(Map<String, ? extends @Nullable Object> row) {
    Shapley known = explainer;
    if (known == null) {
      known = model.explainer();
      explainer = known;
    }
    return known.explain(checked(row));
  }

  private RowVector checked(Map<String, ? extends @Nullable Object> row) {
    return model.deployment().checked(model.encoding().features().encode(cells(row)));
  }

  /**
   * Returns the warnings that {@code predict} would give for this row. There is one for each
   * category that did not occur in training, and one for each value far outside the training range.
   * If the JVM's time zone is not UTC, a {@code java.sql.Timestamp} or {@code java.util.Date} also
   * gets one, since the zone may have shifted its time.
   */
  public List<String> warnings(Map<String, ? extends @Nullable Object> row) {
    Encoding features = model.encoding().features();
    @Nullable Object[] cells = cells(row);
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < cells.length; i++) {
      features.warning(i, cells[i]).map(FrontEnd.PIPELINE::word).ifPresent(warnings::add);
      ZoneWarnings.ofCell(columns.get(i), cells[i]).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** The whole model as ONNX, with its column encoding: what the {@code export} command writes. */
  public byte[] toOnnx() {
    return OnnxModel.of(model);
  }

  /**
   * Like {@link #toOnnx()}, with the additional outputs {@code lower} and {@code upper} for
   * prediction intervals at this level.
   */
  public byte[] toOnnx(double level) {
    return OnnxModel.of(model, level);
  }

  /**
   * Returns an additive, linear or logistic model as SQL, as the {@code export} command writes it.
   * The text refers to the model's input columns and goes after {@code SELECT}. It is a single
   * expression for the prediction, or for the probability of the positive class. For more than two
   * classes it is a list of named probabilities.
   *
   * @param dialect {@code "spark"}, or {@code "ansi"} for PostgreSQL and DuckDB
   * @throws BadInputException for another kind of model, or if the model uses a column that SQL
   *     cannot express, such as free text
   */
  public String toSql(String dialect) {
    return SqlModel.of(model, Dialect.named(dialect));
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
