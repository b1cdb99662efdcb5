package coupledml.job;

import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.Warnings;
import coupledml.columns.ColumnRoles;
import coupledml.columns.LabelHoldout;
import coupledml.columns.TrainingTable;
import coupledml.engine.data.Example;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.Evaluation;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.select.Method;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.predictor.Deployment;
import coupledml.model.report.Section;
import coupledml.model.report.SummaryBuilder;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import coupledml.spark.AutoParams;
import coupledml.spark.CoupledClassificationModel;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledModel;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/** One run of {@code train}, from the table to the saved folder. */
public final class TrainingJob {
  static final String FRAME = "the frame";

  private final JobSession session;
  private final TrainOptions options;
  private final ReadOptions reading;
  private final FrontEnd frontEnd;

  public TrainingJob(JobSession session, TrainOptions options, FrontEnd frontEnd) {
    this.session = session;
    this.frontEnd = frontEnd;
    this.options = options;
    this.reading = options.file().readOptions();
  }

  /**
   * Checks the column names against the header of a local text file, so that a typo is reported
   * without waiting seconds for Spark to start.
   */
  public static void checkColumns(String data, TrainOptions options) {
    TableReader.headerOfLocalText(data, options.file().readOptions())
        .ifPresent(header -> ColumnRoles.of(header, options.roles(header)));
  }

  /** Trains on a file. {@code command} is what the user typed, and is shown in the report. */
  public Trained onFile(String data, String command) throws IOException {
    return run(data, () -> train(open(data), unlabeled(null), command));
  }

  Trained onFrame(Dataset<?> data, @Nullable Dataset<?> unlabeled, String command)
      throws IOException {
    return run(
        FRAME,
        () ->
            train(
                FrameTable.open(session.spark(), data, FRAME, reading),
                unlabeled(unlabeled),
                command));
  }

  private Table open(String file) {
    return TableReader.open(session.spark(), file, reading);
  }

  private @Nullable Table unlabeled(@Nullable Dataset<?> frame) {
    if (frame != null) {
      return FrameTable.open(session.spark(), frame, "the unlabeled frame", reading);
    }
    return options.unlabeled() == null ? null : open(options.unlabeled());
  }

  private Trained run(String source, Supplier<Trained> training) throws IOException {
    try (TrainedFolder output =
        options.out() == null
            ? null
            : new TrainedFolder(session.spark(), options.out(), options.overwrite())) {
      session.progress().step("Reading " + source);
      Trained trained = training.get();
      if (output != null) {
        session.progress().step("Saving");
        output.save(trained, trained.teacher().orElse(null));
      }
      return trained;
    }
  }

  /** Trains the model, and rewrites its summary in terms of the table's columns. */
  private Trained train(Table data, @Nullable Table unlabeled, String command) {
    ColumnRoles roles =
        ColumnRoles.of(data, options.roles(data))
            .withMonotone(data, Option.INCREASING, options.increasing())
            .withMonotone(data, Option.DECREASING, options.decreasing());
    String learner = options.stage().learner();
    boolean expand = learner != null && LearnerChoice.named(learner).expands();
    TrainingTable table =
        new TrainingTable(
            data, unlabeled, roles.expanded(expand), options.labelOptions(), options.by());
    LabelEncoding label = table.encoding().label();
    CoupledEstimator<?, ?> estimator =
        estimator(
            learner == null ? LearnerChoice.defaultFor(label) : LearnerChoice.named(learner),
            label);
    if (estimator instanceof AutoParams auto) {
      constrain(auto, roles, data);
    }
    LabelHoldout kept =
        options.keepLabels() == null
            ? null
            : new LabelHoldout(table.rows(), options.keepLabels(), label, estimator.getSeed());
    JavaRDD<Example> rows = kept == null ? table.rows() : kept.training();

    session.progress().step("Training");
    CoupledModel<?> model = estimator.fitExamples(session.spark(), rows, table.layout(), frontEnd);
    if (model instanceof CoupledClassificationModel<?> classifier
        && classifier.numClasses() < label.classes().size()) {
      throw new BadInputException(
          "Every row of the class "
              + Cells.quote(label.classes().get(classifier.numClasses()))
              + " has weight 0. Give one a weight, or remove those rows.");
    }
    Summary.HiddenLabels hidden = kept == null ? null : scoreHidden(kept, table, model, estimator);
    Summary.Job job =
        new Summary.Job(
            command,
            data.readAs(),
            table.readings(),
            label.classes(),
            label.positiveClass(),
            hidden);
    Warnings warnings = Warnings.of(model.summary().warnings()).after(table.warnings());
    Summary summary =
        model
            .summary()
            .withJob(
                job,
                label.name(),
                table.columns("feature"),
                table.columns("privileged"),
                model.summary().reliance(),
                warnings);

    List<String> both =
        Stream.concat(summary.features().stream(), summary.privileged().stream()).toList();
    UnaryOperator<Summary> ofTeacher =
        own ->
            own.withJob(
                new Summary.Job(
                    command, job.readAs(), job.columns(), job.classes(), job.positive(), null),
                label.name(),
                both,
                List.of(),
                own.reliance(),
                own.warnings());
    return new Trained(
        table.encoding(),
        model
            .withSummary(ordered(summary, label, data))
            .withTeacherReading(
                table.teacherEncoding(), own -> ordered(ofTeacher.apply(own), label, data)));
  }

  /** Adds the order of the classes if the table has one. Each class is spelled as in the model. */
  private static Summary ordered(Summary summary, LabelEncoding label, Table data) {
    List<String> order =
        data.order(label.name()).stream()
            .map(
                value ->
                    label.positionOf(value) < 0
                        ? value
                        : label.classes().get(label.positionOf(value)))
            .distinct()
            .toList();
    return label.hasClasses() && order.containsAll(label.classes())
        ? SummaryBuilder.from(summary).add(Section.CLASS_ORDER, order).build()
        : summary;
  }

  private CoupledEstimator<?, ?> estimator(LearnerChoice learner, LabelEncoding label) {
    CoupledEstimator<?, ?> estimator = learner.estimatorFor(label);
    // The saved pipeline's encoder writes this column, which must not be one of the user's.
    estimator.setFeaturesCol("coupledml_features");
    options.stage().applyTo(estimator);
    return estimator;
  }

  private void constrain(AutoParams stage, ColumnRoles roles, Table data) {
    if (!options.increasing().isEmpty()) {
      stage.set(
          stage.increasingCols(),
          roles.select(data, Option.INCREASING, options.increasing()).toArray(String[]::new));
    }
    if (!options.decreasing().isEmpty()) {
      stage.set(
          stage.decreasingCols(),
          roles.select(data, Option.DECREASING, options.decreasing()).toArray(String[]::new));
    }
  }

  /**
   * Scores the model and a labeled-only fit on the hidden labels, which are used for nothing else.
   */
  private Summary.@Nullable HiddenLabels scoreHidden(
      LabelHoldout kept,
      TrainingTable table,
      CoupledModel<?> model,
      CoupledEstimator<?, ?> estimator) {
    session.progress().step("Scoring the hidden labels");
    CoupledEstimator<?, ?> plain =
        estimator
            .copy(ParamMap.empty())
            .setMethod(Method.LABELED_ONLY.key())
            .setLambdas()
            .setKeepTeacher(false);
    if (plain.hasParam("nu")) {
      plain.clear(plain.getParam("nu"));
    }
    CoupledModel<?> baseline =
        plain.fitExamples(session.spark(), kept.training(), table.layout(), frontEnd);
    Deployment labeledOnly = baseline.deployment();
    Deployment trained = model.deployment();
    Task task = Task.of(trained.predictor(), table.encoding().label().classes());
    JavaRDD<EvaluatedRow> rows =
        kept.hidden()
            .map(
                row ->
                    new EvaluatedRow(row.label(), outputs(trained, row), row.weight())
                        .withBaseline(outputs(labeledOnly, row)));
    Evaluation<Double> errors =
        new Evaluator(task, task.error(), Metric.BASELINE_ERROR)
            .values(EvaluationRows.of(rows, false));
    Double error = errors.metrics().get(task.error());
    Double baselineError = errors.metrics().get(Metric.BASELINE_ERROR);
    return error == null || baselineError == null
        ? null
        : new Summary.HiddenLabels(errors.rows(), baselineError, error);
  }

  private static double[] outputs(Deployment model, Example row) {
    return model.predictor().predict(model.checked(row.x()));
  }
}
