package coupledml.job;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.Warnings;
import coupledml.cluster.HadoopFolder;
import coupledml.columns.Baseline;
import coupledml.columns.EvaluationTable;
import coupledml.columns.Segments;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.model.encoding.Cells;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.report.TeacherCalibration;
import coupledml.report.EvaluationReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * The {@code evaluate} command, on a file or a frame. It profiles the table, scores it in one pass
 * whose results are {@link ScoredRows cached}, and computes every figure from those.
 */
public final class EvaluationJob {
  private final JobSession session;
  private final EvaluateOptions options;
  private final FrontEnd frontEnd;
  private final SavedModel saved;
  private final TableModel model;
  private final List<Finding> notes = new ArrayList<>();
  private final List<Finding> warnings = new ArrayList<>();
  private @Nullable TableModel against;
  private @Nullable TableModel teacher;
  private @Nullable TeacherCalibration calibration;

  EvaluationJob(JobSession session, EvaluateOptions options, FrontEnd frontEnd, SavedModel saved) {
    this.session = session;
    this.options = options;
    this.frontEnd = frontEnd;
    this.saved = saved;
    this.model = ThresholdOption.apply(saved.model(), options.threshold());
  }

  /**
   * Creates the job for the model in a folder, using the teacher that {@code train} kept there, if
   * any.
   */
  public static EvaluationJob ofFolder(JobSession session, EvaluateOptions options, String location)
      throws IOException {
    HadoopFolder folder = HadoopFolder.of(session.hadoop(), location);
    EvaluationJob job =
        new EvaluationJob(session, options, FrontEnd.COMMAND_LINE, SavedModel.read(folder));
    if (folder.names().contains(TrainedFolder.TEACHER)) {
      try {
        job.useTeacher(SavedModel.read(folder.child(TrainedFolder.TEACHER)));
      } catch (BadInputException e) {
        // The teacher is private, so whoever evaluates the model may not be allowed to read it.
        job.warnings.add(Finding.of("The teacher was not used. %s", e.finding()));
      }
    }
    return job;
  }

  void useTeacher(SavedModel kept) {
    calibration = TeacherCalibration.SECTION.in(kept.summary()).orElse(null);
    if (calibration == null) {
      notes.add(
          Finding.text(
              "There is no expected error, because the teacher was not checked on held-out"
                  + " labels."));
    } else if (!kept.model().task().equals(model.task())
        || !kept.model().encoding().label().classes().equals(model.encoding().label().classes())) {
      warnings.add(Finding.text("The teacher was not used, because it predicts another label."));
    } else {
      teacher = kept.model();
    }
  }

  /** Sets the model to compare with, for a caller that already has it in memory. */
  void compareWith(TableModel other) {
    if (options.againstColumn() != null) {
      throw EvaluateOptions.twoComparisons();
    }
    Baseline.requireSameLabel(model, other);
    against = other;
  }

  public EvaluationReport onFile(String data, ReadOptions reading) throws IOException {
    return run(
        () -> {
          session.progress().step("Reading " + data);
          List<String> inUse =
              Stream.of(model, against, teacher)
                  .filter(Objects::nonNull)
                  .flatMap(one -> one.encoding().features().names().stream())
                  .toList();
          return session.open(data, asInTraining(reading), TableReader.Purpose.SUMMARISE, inUse);
        },
        !options.allowsUnlabeled());
  }

  /**
   * Evaluates a frame. The caller gets the whole result, as with {@code --out}, so the frame need
   * not have labels.
   */
  EvaluationReport onFrame(Dataset<?> data) throws IOException {
    return run(
        () ->
            FrameTable.open(
                session.spark(), data, TrainingJob.FRAME, asInTraining(ReadOptions.DETECT)),
        false);
  }

  /** Adds the missing-value markers that were used in training. */
  private ReadOptions asInTraining(ReadOptions reading) {
    return reading.alsoMissing(model.encoding().features().missing());
  }

  private EvaluationReport run(Supplier<Table> open, boolean needsLabels) throws IOException {
    if (options.against() != null) {
      compareWith(SavedModel.read(HadoopFolder.of(session.hadoop(), options.against())).model());
    }
    EvaluationTable.Models models =
        new EvaluationTable.Models(
            model,
            options.interval() == null ? null : model.bounds(options.interval()),
            against,
            teacher);
    EvaluationTable.Columns columns =
        new EvaluationTable.Columns(
            options.by(), options.weight(), options.group(), options.againstColumn());
    try (EvaluationFolder out =
        options.out() == null
            ? null
            : new EvaluationFolder(session.hadoop(), options.out(), options.overwrite())) {
      EvaluationReport report =
          evaluate(new EvaluationTable(open.get(), models, columns, needsLabels));
      if (out != null) {
        out.save(report);
      }
      return report;
    }
  }

  private EvaluationReport evaluate(EvaluationTable table) {
    session.progress().step("Evaluating");
    EvaluationFigures figures;
    try (ScoredRows rows = ScoredRows.of(table, model.task())) {
      figures = new EvaluationFigures(model, options, table, rows, calibration);
    }
    EvaluationReport.Figures whole = figures.whole();
    explainQuality(table, whole, figures);
    explainMonitoring(table, whole, figures.withPrivileged());
    List<EvaluationReport.Segment> segments = segments(table, figures);
    warnings.addAll(0, table.warnings());
    return new EvaluationReport(
        new EvaluationReport.Subject(
            model.encoding().label(),
            model.task(),
            model.threshold(),
            figures.printedMetrics(),
            figures.inTraining(saved),
            comparedWith()),
        whole,
        segments,
        new Warnings(frontEnd, notes),
        new Warnings(frontEnd, warnings));
  }

  /**
   * Returns the segments' figures. If the model or its teacher reads the segment column, each
   * segment differs from the training rows by definition, so it raises no alarm. Months are the
   * exception, and are still monitored.
   */
  private List<EvaluationReport.Segment> segments(
      EvaluationTable table, EvaluationFigures figures) {
    Segments segments = table.segments();
    if (segments == null) {
      return List.of();
    }
    List<String> used = new ArrayList<>(model.encoding().features().names());
    used.addAll(teacher == null ? List.of() : teacher.encoding().features().names());
    used.add(model.encoding().label().name());
    boolean watched =
        segments.kind() == Segments.Kind.MONTHS || ColumnNames.find(used, segments.column()) < 0;
    if (!watched && (table.monitor() != null || teacher != null)) {
      notes.add(
          Finding.of(
              "The segments were not checked for alarms. Training used the column %s, so a segment"
                  + " of it always differs from the training rows as a whole.",
              Cells.quote(segments.column())));
    }
    return figures.segments(segments, watched);
  }

  private @Nullable String comparedWith() {
    if (options.againstColumn() != null) {
      return "the column " + Cells.quote(options.againstColumn());
    }
    return against == null ? null : "the other model";
  }

  private void explainQuality(
      EvaluationTable table, EvaluationReport.Figures whole, EvaluationFigures figures) {
    Baseline baseline = table.baseline();
    if (whole.labeled() == 0) {
      notes.add(Finding.text("The table has no labels, so the model's quality was not measured."));
      if (comparedWith() != null) {
        warnings.add(Finding.text("No comparison was made, because that needs labels."));
      }
    } else if (baseline != null && baseline.namesClasses()) {
      notes.add(
          Finding.text(
              "The predictions to compare with are classes, so they count as probabilities of 0 and"
                  + " 1. That favours the model in the Brier score, so compare the accuracies"
                  + " too."));
    }
    if (whole.labeled() > 0 && !figures.hasEnoughLabels()) {
      notes.add(
          Finding.of(
              "With fewer than %s %s the intervals are unreliable, and no model is declared better"
                  + " than another.",
              EvaluationFigures.MIN_LABELS, figures.labelsOrGroups()));
    }
  }

  private void explainMonitoring(
      EvaluationTable table, EvaluationReport.Figures whole, long withPrivileged) {
    if (table.monitor() == null) {
      notes.add(
          Finding.text(
              "The model has no drift summaries, because an earlier release trained it. Train it"
                  + " again to check for drift."));
    }
    long rows = whole.labeled() + whole.unlabeled();
    if (!table.absentPrivileged().isEmpty()) {
      notes.add(
          Finding.of(
              "There is no expected error, because the table lacks the privileged column %s.",
              Cells.quote(table.absentPrivileged().get(0))));
    } else if (teacher != null && whole.expected() == null) {
      notes.add(
          Finding.text("There is no expected error, because too few rows have privileged values."));
    } else if (teacher != null && withPrivileged < rows) {
      notes.add(
          Finding.of(
              "The expected error is that of the %,d rows that have privileged values, out of %,d.",
              withPrivileged, rows));
    }
    if (options.failOnAlarm() && table.monitor() == null && whole.expected() == null) {
      warnings.add(
          Finding.of(
              "%s has no effect, because neither the drift nor the expected error could be"
                  + " checked.",
              Option.FAIL_ON_ALARM));
    }
  }
}
