package coupledml.columns;

import coupledml.Finding;
import coupledml.cluster.Iterators;
import coupledml.cluster.Spreading;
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
import coupledml.model.predictor.InputBlock;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** A table to be scored, checked against a model's columns and read in its own dialect. */
public final class ScoringTable {
  /**
   * On the driver, fewer blocks than this are scored on one thread, because starting more would
   * cost more than it saves.
   */
  private static final int FEWEST_PARALLEL_BLOCKS = 4;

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

    /** Whether a row may take hundreds of predictions. */
    public boolean areSlow() {
      return explainer != null && explainer.isSampled();
    }

    int rowsPerBlock() {
      return explainer == null ? InputBlock.SIZE : explainer.rowsPerBlock();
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
                "Column "
                    + Cells.quote(name)
                    + " is empty in every row. The rows were scored without its values, so the"
                    + " predictions may be less accurate. Check that the table is complete."));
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
    JavaRDD<TableRow> rows =
        table.source().rowsToCopy(features.positions()).map(TableRow::detached);
    if (extras.areSlow() && table.hasFixedOrder()) {
      rows = Spreading.of(rows, rowCount(), extras.rowsPerBlock());
    }
    BoundEncoding bound = features;
    LongAccumulator counter = unseen;
    TableModel scorer = model;
    if (!counter.isRegistered()) {
      rows.context().register(counter);
    }
    return rows.mapPartitions(
        all ->
            Iterators.flatMap(
                TableRow.blocks(all, extras.rowsPerBlock()),
                block -> {
                  counter.add(
                      block.stream()
                          .filter(row -> row.located(() -> hasUnseenCategory(bound, row)))
                          .count());
                  return score(block, bound, scorer, extras);
                }));
  }

  /**
   * Scores rows that are on the driver.
   *
   * @param progress is given the number of rows in each block that is finished, from any thread
   */
  public List<Scored> scored(List<TableRow> rows, Extras extras, IntConsumer progress) {
    // Explanations are so slow that even a few rows should be shared among the cores.
    int size = extras.areSlow() ? Math.max(1, extras.rowsPerBlock() / 16) : InputBlock.SIZE;
    List<List<TableRow>> blocks = new ArrayList<>();
    Iterators.batches(rows.iterator(), size).forEachRemaining(blocks::add);
    Function<List<TableRow>, Stream<Scored>> score =
        block -> {
          List<Scored> scored = score(block, features, model, extras);
          progress.accept(block.size());
          return scored.stream();
        };
    return blocks.size() < (extras.areSlow() ? 2 : FEWEST_PARALLEL_BLOCKS)
        ? blocks.stream().flatMap(score).toList()
        : Cancellation.inPool(() -> blocks.parallelStream().flatMap(score).toList());
  }

  /** Scores one cell for each column of X, in the spelling that training knew. */
  public static Scored scoreAlone(@Nullable Object[] cells, TableModel model, Extras extras) {
    BoundEncoding bound =
        new BoundEncoding(model.encoding().features(), IntStream.range(0, cells.length).toArray());
    return score(List.of(new TableRow(cells, null, "the stream", 0, false)), bound, model, extras)
        .get(0);
  }

  private static List<Scored> score(
      List<TableRow> block, BoundEncoding bound, TableModel model, Extras extras) {
    List<RowVector> xs = new ArrayList<>(block.size());
    for (TableRow row : block) {
      xs.add(row.located(() -> model.deployment().checked(bound.encode(row))));
    }
    List<double[]> outputs = model.deployment().predictor().predictEach(xs);
    List<Scored> scored = new ArrayList<>(block.size());
    for (int i = 0; i < xs.size(); i++) {
      RowVector x = xs.get(i);
      Prediction prediction = model.ofOutputs(outputs.get(i));
      scored.add(
          new Scored(
              block.get(i),
              prediction,
              extras.bounds() == null ? null : extras.bounds().around(x, prediction.value()),
              extras.explainer() == null ? null : extras.explainer().explain(x)));
    }
    return scored;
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
