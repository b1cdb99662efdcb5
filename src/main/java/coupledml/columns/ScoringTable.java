package coupledml.columns;

import coupledml.Finding;
import coupledml.cluster.Slices;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import coupledml.model.Explanation;
import coupledml.model.Prediction;
import coupledml.model.PredictionInterval;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.TimeOfDayColumn;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** A table to be scored, checked against a model's columns and read in its own dialect. */
public final class ScoringTable {
  /**
   * On the driver, fewer rows than this are scored on one thread, because starting more would cost
   * more than it saves.
   */
  private static final int FEWEST_PARALLEL_ROWS = 500;

  private final Table table;
  private final TableProfile profile;
  private final TableModel model;
  private final BoundEncoding features;
  private final LongAccumulator unseen = new LongAccumulator();
  private final List<Finding> warnings = new ArrayList<>();

  /** A row with what the model says of it. */
  public record Scored(
      TableRow row,
      Prediction prediction,
      @Nullable PredictionInterval interval,
      @Nullable Explanation explanation) {}

  /** What is wanted of each row besides its prediction. */
  public record Extras(Intervals.@Nullable Bounds bounds, @Nullable Shapley explainer)
      implements Serializable {

    /** Refuses what the model cannot give. */
    public static Extras of(TableModel model, @Nullable Double level, boolean explain) {
      return new Extras(
          level == null ? null : model.bounds(level), explain ? model.explainer() : null);
    }
  }

  /** A table for {@code predict}, which may be empty. */
  public ScoringTable(Table table, TableModel model) {
    this(table, model, List.of(), false, false);
  }

  /** A table for {@code evaluate}, whose other columns in use are profiled in the same pass. */
  ScoringTable(Table table, TableModel model, List<String> others, boolean withLabel) {
    this(table, model, others, withLabel, true);
  }

  private ScoringTable(
      Table table, TableModel model, List<String> others, boolean withLabel, boolean evaluated) {
    this.table = table;
    this.model = model;
    warnings.addAll(table.warnings());
    List<String> names = new ArrayList<>(model.encoding().features().names());
    others.stream().distinct().filter(name -> !names.contains(name)).forEach(names::add);
    if (withLabel) {
      // The profile expects the label to be its last column.
      names.remove(model.encoding().label().name());
      names.add(model.encoding().label().name());
    }
    this.profile =
        new TableProfile(
            table,
            names,
            0,
            "The model",
            withLabel ? model.encoding().label().unlabeled() : null,
            !evaluated,
            evaluated ? 0 : GrossDrift.sampleSize(model));
    if (evaluated) {
      profile.refuseTotalsRow();
    }
    profile
        .totalsRow()
        .ifPresent(
            finding -> warnings.add(Finding.text(finding + " It was scored like the others.")));
    if (profile.skippedEmptyRows() && !evaluated) {
      warnings.add(
          Finding.text(
              "Empty rows among the data were skipped, so the output has fewer rows than the"
                  + " file."));
    }
    this.features = BoundEncoding.of(model.encoding().features(), profile, warnings);

    for (String name : model.encoding().features().names()) {
      table.zoneWarning(name).map(Finding::text).ifPresent(warnings::add);
      if (profile.column(name).present == 0 && profile.rowCount() > 0) {
        warnings.add(
            Finding.text(
                "Column " + Cells.quote(name) + " is empty in every row, and was filled in."));
      }
    }
  }

  TableProfile profile() {
    return profile;
  }

  BoundEncoding features() {
    return features;
  }

  public long rowCount() {
    return profile.rowCount();
  }

  /** Every row, in the order of the input. */
  public JavaRDD<Scored> scored(Extras extras) {
    JavaRDD<TableRow> rows = table.source().rowsToCopy(features.positions());
    boolean slow = extras.explainer() != null && extras.explainer().isSampled();
    return score(slow && table.hasFixedOrder() ? Slices.of(rows, rowCount()) : rows, extras);
  }

  /** Scores rows that are on the driver. */
  public List<Scored> scored(List<TableRow> rows, Extras extras) {
    Function<TableRow, Scored> score =
        row -> {
          Cancellation.check();
          return score(row, features, model, extras);
        };
    return rows.size() < (extras.explainer() == null ? FEWEST_PARALLEL_ROWS : 2)
        ? rows.stream().map(score).toList()
        : Cancellation.inPool(() -> rows.parallelStream().map(score).toList());
  }

  /** Scores one cell for each column of X, in the spelling that training knew. */
  public static Scored scoreAlone(@Nullable Object[] cells, TableModel model, Extras extras) {
    BoundEncoding bound =
        new BoundEncoding(model.encoding().features(), IntStream.range(0, cells.length).toArray());
    return score(new TableRow(cells, null, "the stream", 0, false), bound, model, extras);
  }

  private JavaRDD<Scored> score(JavaRDD<TableRow> rows, Extras extras) {
    BoundEncoding bound = features;
    LongAccumulator counter = unseen;
    TableModel scorer = model;
    if (!counter.isRegistered()) {
      rows.context().register(counter);
    }
    return rows.map(
        row -> {
          counter.add(row.located(() -> hasUnseenCategory(bound, row)) ? 1 : 0);
          return score(row, bound, scorer, extras);
        });
  }

  private static Scored score(TableRow row, BoundEncoding bound, TableModel model, Extras extras) {
    return row.located(
        () -> {
          RowVector x = model.deployment().checked(bound.encode(row));
          Prediction prediction = model.ofChecked(x);
          return new Scored(
              row,
              prediction,
              extras.bounds() == null ? null : extras.bounds().around(x, prediction.value()),
              extras.explainer() == null ? null : extras.explainer().explain(x));
        });
  }

  private static boolean hasUnseenCategory(BoundEncoding bound, TableRow row) {
    for (int i = 0; i < bound.positions().length; i++) {
      ColumnEncoding column = bound.encoding().columns().get(i);
      Object cell = column.listsValues() ? bound.cell(row, i) : null;
      if (cell != null && column.isUnfamiliar(cell)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasFarValue(ColumnEncoding any) {
    if (!(any instanceof ScalarColumn column)) {
      return false;
    }
    if (column instanceof TimeOfDayColumn
        || (column instanceof DayColumn dates && !dates.reading().isUsual())) {
      // The profile lacks the extremes of these readings.
      return true;
    }
    ColumnProfile cells = profile.column(column.name());
    // A date column may hold day numbers beside its dates.
    return Stream.of(CellKind.of(column), CellKind.NUMBER)
        .anyMatch(
            kind -> cells.extremes(kind, column.spelling()).anyMatch(column::isUnfamiliarValue));
  }

  /**
   * Returns the warnings. Call this after the rows have been scored. If the table had unseen
   * categories or far values, it is read once more to count them.
   */
  public List<Finding> warnings() {
    return warnings(unseen.value() > 0);
  }

  /**
   * Returns the warnings before any row is scored. This takes an extra pass whenever the model has
   * categorical columns.
   */
  public List<Finding> warningsInAdvance() {
    return warnings(features.encoding().columns().stream().anyMatch(ColumnEncoding::listsValues));
  }

  private List<Finding> warnings(boolean mayHaveUnseen) {
    List<Finding> all = new ArrayList<>(warnings);
    all.addAll(GrossDrift.warnings(profile, features.encoding(), model));
    if (mayHaveUnseen || features.encoding().columns().stream().anyMatch(this::hasFarValue)) {
      all.addAll(DriftCheck.warnings(profile, features));
    }
    return all;
  }
}
