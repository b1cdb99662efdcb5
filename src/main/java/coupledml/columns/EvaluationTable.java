package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.cluster.Iterators;
import coupledml.engine.data.ColumnNames;
import coupledml.engine.data.Example;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.math.RowVector;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.InputBlock;
import coupledml.model.predictor.Intervals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A table on which a model is evaluated. It may lack the label, and W. One pass profiles all the
 * columns in use, and {@link #rows} then scores each row once with each model that applies to it.
 */
public final class EvaluationTable {
  private final Table table;
  private final ScoringTable scoring;
  private final RowScorer scorer;
  private final List<Finding> warnings = new ArrayList<>();
  private final List<String> absentPrivileged;

  /**
   * The models that score the rows.
   *
   * @param against another model, which scores the labeled rows
   * @param teacher the model's kept teacher, which scores the rows that have W
   */
  public record Models(
      TableModel model,
      Intervals.@Nullable Bounds bounds,
      @Nullable TableModel against,
      @Nullable TableModel teacher) {}

  /** The columns that the user named; null for those that are not used. */
  public record Columns(
      @Nullable String by,
      @Nullable String weight,
      @Nullable String group,
      @Nullable String against) {}

  /**
   * What is known of one row.
   *
   * @param segment its number, or {@link EvaluatedRow#NO_SEGMENT}
   * @param bins its bins for the drift counts; null for a model without drift summaries
   * @param teacherOutputs null without a teacher, or if the row has no W
   * @param labeled null if the row has no label
   */
  public record Row(
      int segment,
      double weight,
      double[] outputs,
      int @Nullable [] bins,
      double @Nullable [] teacherOutputs,
      @Nullable EvaluatedRow labeled) {}

  /** Profiles the table. With {@code needsLabels}, a table without labels is refused. */
  public EvaluationTable(Table table, Models models, Columns columns, boolean needsLabels) {
    this.table = table;
    TableModel model = models.model();
    String label = model.encoding().label().name();
    boolean hasLabelColumn = ColumnNames.find(table.columns(), label) >= 0;
    if (needsLabels && !hasLabelColumn) {
      requireLabelColumn(label);
    }
    List<String> privileged = privilegedColumns(models);
    this.absentPrivileged =
        privileged.stream().filter(name -> ColumnNames.find(table.columns(), name) < 0).toList();
    TableModel teacher = absentPrivileged.isEmpty() ? models.teacher() : null;
    List<String> others = namedColumns(models, columns);
    others.addAll(teacher == null ? List.of() : teacher.encoding().features().names());
    this.scoring = new ScoringTable(table, model, others, hasLabelColumn);
    TableProfile profile = scoring.profile();
    boolean hasLabels = hasLabelColumn && profile.column(label).present > 0;
    if (needsLabels && !hasLabels) {
      throw BadInputException.of(
          "There are no labeled rows: %s is empty in every row of %s. Give a table with labels.%s",
          Cells.quote(label), table.location(), withoutLabels());
    }
    this.scorer =
        new RowScorer(
            model,
            models.bounds(),
            scoring.features(),
            encoder(model, columns, hasLabels),
            model.deployment().driftMonitor(model.encoding()),
            hasLabels ? baseline(models, columns) : null,
            teacher == null ? null : bind(teacher, privileged),
            columns.by() == null
                ? null
                : Segments.of(List.of(table), columns.by(), false, warnings));
  }

  private void requireLabelColumn(String label) {
    try {
      table.position(label, "The model");
    } catch (BadInputException e) {
      throw BadInputException.of("%s%s", e.finding(), withoutLabels()).causedBy(e);
    }
  }

  private static Finding withoutLabels() {
    return Finding.of(" To check for drift without labels, add %s.", Option.OUT);
  }

  /** The teacher's columns that the model does not read. */
  private static List<String> privilegedColumns(Models models) {
    List<String> own = models.model().encoding().features().names();
    return models.teacher() == null
        ? List.of()
        : models.teacher().encoding().features().names().stream()
            .filter(name -> !own.contains(name))
            .toList();
  }

  /**
   * Returns the other columns to profile. If one is unknown, the error names the option that asked
   * for it.
   */
  private List<String> namedColumns(Models models, Columns columns) {
    List<String> names = new ArrayList<>();
    if (columns.weight() != null) {
      table.position(columns.weight(), Option.WEIGHT);
      names.add(columns.weight());
    }
    if (columns.against() != null) {
      table.position(columns.against(), Option.AGAINST_COLUMN);
      names.add(columns.against());
    }
    if (models.against() != null) {
      for (String name : models.against().encoding().features().names()) {
        table.position(name, "The model to compare with");
        names.add(name);
      }
    }
    return names;
  }

  private RowEncoder encoder(TableModel model, Columns columns, boolean hasLabels) {
    LabelEncoding stored = model.encoding().label();
    String weight = columns.weight();
    String group = columns.group();
    return new RowEncoder(
        scoring.features()::encode,
        new BoundEncoding(new Encoding(List.of(), table.options().missing()), new int[0]),
        hasLabels && !stored.hasClasses()
            ? stored.spelled(numberSpelling(stored.name(), stored.spelling()))
            : stored,
        table.options().missing().and(stored.unlabeled()),
        hasLabels ? table.position(stored.name(), "The model") : -1,
        weight == null
            ? null
            : new NumberColumn(weight, 0).spelled(numberSpelling(weight, Spelling.PLAIN)),
        weight == null ? -1 : table.position(weight, Option.WEIGHT),
        group,
        group == null ? -1 : table.position(group, Option.GROUP),
        null);
  }

  private Spelling numberSpelling(String name, Spelling inTraining) {
    return SpellingInference.resolve(
        scoring.profile(), name, CellKind.NUMBER, inTraining, warnings);
  }

  private @Nullable Baseline baseline(Models models, Columns columns) {
    if (models.against() != null) {
      return Baseline.ofModel(models.model(), models.against(), scoring.profile(), warnings);
    }
    return columns.against() == null
        ? null
        : Baseline.ofColumn(models.model(), columns.against(), scoring.profile(), warnings);
  }

  private Teacher bind(TableModel teacher, List<String> privileged) {
    Encoding features = teacher.encoding().features();
    return new Teacher(
        teacher,
        BoundEncoding.of(features, scoring.profile(), warnings),
        privileged.stream().mapToInt(features.names()::indexOf).toArray());
  }

  /** A teacher, with the positions of W among its columns. */
  private record Teacher(TableModel model, BoundEncoding features, int[] privileged)
      implements Serializable {
    /** Returns the teacher's outputs for each row, or null for a row without W. */
    double[][] outputs(List<TableRow> rows) {
      int[] withW = IntStream.range(0, rows.size()).filter(i -> hasW(rows.get(i))).toArray();
      List<RowVector> inputs =
          Arrays.stream(withW)
              .mapToObj(rows::get)
              .map(row -> row.located(() -> model.deployment().checked(features.encode(row))))
              .toList();
      List<double[]> predicted = model.deployment().predictor().predictEach(inputs);
      double[][] outputs = new double[rows.size()][];
      for (int k = 0; k < withW.length; k++) {
        outputs[withW[k]] = predicted.get(k);
      }
      return outputs;
    }

    private boolean hasW(TableRow row) {
      return Arrays.stream(privileged)
          .mapToObj(column -> features.cell(row, column))
          .anyMatch(cell -> cell != null && !VectorMeans.isBlank(cell));
    }
  }

  private record RowScorer(
      TableModel model,
      Intervals.@Nullable Bounds bounds,
      BoundEncoding features,
      RowEncoder encoder,
      @Nullable DriftMonitor monitor,
      @Nullable Baseline baseline,
      @Nullable Teacher teacher,
      @Nullable Segments segments)
      implements Serializable {
    int[] positions() {
      return Stream.of(
              features.positions(),
              new int[] {encoder.labelAt(), encoder.weightAt(), encoder.groupAt()},
              baseline == null ? new int[0] : baseline.positions(),
              teacher == null ? new int[0] : teacher.features().positions(),
              segments == null ? new int[0] : new int[] {segments.position(0)})
          .flatMapToInt(IntStream::of)
          .filter(at -> at >= 0)
          .distinct()
          .toArray();
    }

    Iterator<Row> score(Iterator<TableRow> rows) {
      return Iterators.flatMap(TableRow.blocks(rows, InputBlock.SIZE), this::scoreBlock);
    }

    /** Scores some rows. A row of weight 0 is dropped, as in training. */
    private List<Row> scoreBlock(List<TableRow> block) {
      List<TableRow> kept = new ArrayList<>();
      List<Example> examples = new ArrayList<>();
      for (TableRow row : block) {
        Example example = encoder.encode(row);
        if (example.weight() > 0) {
          kept.add(row);
          examples.add(example.withX(row.located(() -> model.deployment().checked(example.x()))));
        }
      }
      List<double[]> outputs =
          model.deployment().predictor().predictEach(examples.stream().map(Example::x).toList());
      double[][] ofTeacher = teacher == null ? new double[kept.size()][] : teacher.outputs(kept);
      return IntStream.range(0, kept.size())
          .mapToObj(
              i ->
                  kept.get(i)
                      .located(
                          () -> scored(kept.get(i), examples.get(i), outputs.get(i), ofTeacher[i])))
          .toList();
    }

    private Row scored(
        TableRow row, Example example, double[] outputs, double @Nullable [] ofTeacher) {
      RowVector x = example.x();
      int segment = segments == null ? EvaluatedRow.NO_SEGMENT : segments.numberOf(0, row);
      return new Row(
          segment,
          example.weight(),
          outputs,
          monitor == null
              ? null
              : monitor.bins(j -> features.cell(row, j) == null, x, model.ofOutputs(outputs)),
          ofTeacher,
          example.isLabeled()
              ? new EvaluatedRow(
                  example.label(),
                  outputs,
                  example.weight(),
                  example.group(),
                  segment,
                  baseline == null ? null : baseline.outputs(row),
                  bounds == null ? null : bounds.around(x, outputs[0]))
              : null);
    }
  }

  /** Each use of these rows reads the table and scores it again. */
  public JavaRDD<Row> rows() {
    RowScorer local = scorer;
    return table.source().rows(local.positions()).mapPartitions(local::score);
  }

  /** Scores the rows of a table that is on the driver. Empty for any other table. */
  public Optional<List<Row>> rowsOnDriver() {
    return table.source().rowsOnDriver().map(scorer::scoreBlock);
  }

  public @Nullable Segments segments() {
    return scorer.segments();
  }

  /** Null without a comparison, or without labels. */
  public @Nullable Baseline baseline() {
    return scorer.baseline();
  }

  public @Nullable DriftMonitor monitor() {
    return scorer.monitor();
  }

  /** The teacher's columns of W that the table lacks. If there are any, the teacher is not used. */
  public List<String> absentPrivileged() {
    return absentPrivileged;
  }

  /**
   * Returns the warnings. If the table has categories or far values, it is read once more to count
   * the unfamiliar ones.
   */
  public List<Finding> warnings() {
    return Stream.concat(scoring.warningsInAdvance().stream(), warnings.stream())
        .distinct()
        .toList();
  }
}
