package coupledml.cli;

import coupledml.BadInputException;
import coupledml.columns.ColumnRoles;
import coupledml.columns.LabelHoldout;
import coupledml.columns.TrainingTable;
import coupledml.engine.data.Example;
import coupledml.engine.select.Method;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.math.ColumnStats;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.TableModel;
import coupledml.report.TextReport;
import coupledml.spark.CoupledClassificationModel;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledModel;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.ParamMap;
import org.jspecify.annotations.Nullable;

/** One run of {@code train}, from the table to the saved folder. */
final class TrainingRun {
  private final TrainCommand flags;
  private final Session session;

  TrainingRun(TrainCommand flags, Session session) {
    this.flags = flags;
    this.session = session;
  }

  void run(String command) throws IOException {
    try (TrainedFolder output = new TrainedFolder(session.spark(), flags.out, flags.overwrite)) {
      session.progress().step("Reading " + flags.file.data);
      Table data = TableReader.open(session.spark(), flags.file.data, flags.file.options());
      Table unlabeled =
          flags.unlabeled == null
              ? null
              : TableReader.open(session.spark(), flags.unlabeled, flags.file.options());
      Trained trained = train(data, unlabeled, command);
      Summary summary = trained.model().summary();
      session.progress().step("Saving");
      output.save(trained);
      summary.warnings().forEach(session.progress()::warn);
      session.print(TextReport.of(summary));
      if (flags.stage.learner == null) {
        session.progress().step("Tip: --learner auto usually gives a more accurate model.");
        session.progress().pause();
      }
    }
  }

  /** The model, with a summary that speaks of the table. */
  Trained train(Table data, @Nullable Table unlabeled, String command) {
    ColumnRoles roles =
        ColumnRoles.of(
            data,
            new ColumnRoles.Request(
                flags.label,
                flags.privileged,
                flags.features,
                flags.ignore,
                flags.categorical,
                flags.weight,
                flags.group));
    LearnerChoice named =
        flags.stage.learner == null ? null : LearnerChoice.named(flags.stage.learner);
    TrainingTable table = new TrainingTable(data, unlabeled, roles, flags.labelOptions());
    LabelEncoding label = table.encoding().label();
    CoupledEstimator<?, ?> estimator =
        estimator(named == null ? LearnerChoice.defaultFor(label) : named, label);
    LabelHoldout kept =
        flags.keepLabels == null
            ? null
            : new LabelHoldout(
                table.rows(), flags.keepLabels, label.classes().size(), estimator.getSeed());
    JavaRDD<Example> rows = kept == null ? table.rows() : kept.training();

    session.progress().step("Training");
    CoupledModel<?> model = estimator.fitExamples(session.spark(), rows, table.layout());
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
            label.classes().size() == 2 ? label.classes().get(1) : null,
            hidden);
    List<String> warnings =
        Stream.concat(table.warnings().stream(), model.summary().warnings().stream()).toList();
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

    return new Trained(table.encoding(), model.withSummary(summary));
  }

  private CoupledEstimator<?, ?> estimator(LearnerChoice learner, LabelEncoding label) {
    CoupledEstimator<?, ?> estimator = learner.estimatorFor(label);
    // The saved pipeline's encoder writes this column, which must not be one of the user's.
    estimator.setFeaturesCol("coupledml_features");
    flags.stage.applyTo(estimator);
    return estimator;
  }

  /** The hidden labels score the model beside a labeled-only fit, and take no other part. */
  private Summary.@Nullable HiddenLabels scoreHidden(
      LabelHoldout kept,
      TrainingTable table,
      CoupledModel<?> model,
      CoupledEstimator<?, ?> estimator) {
    session.progress().step("Scoring the hidden labels");
    CoupledEstimator<?, ?> plain =
        estimator.copy(ParamMap.empty()).setMethod(Method.LABELED_ONLY.key()).setLambdas();
    if (plain.hasParam("nu")) {
      plain.clear(plain.getParam("nu"));
    }
    CoupledModel<?> baseline = plain.fitExamples(session.spark(), kept.training(), table.layout());
    TableEncoding encoding = table.encoding();
    TableModel labeledOnly = new TableModel(encoding, baseline.deployment(), TableModel.EVEN_ODDS);
    TableModel trained = new TableModel(encoding, model.deployment(), TableModel.EVEN_ODDS);
    ColumnStats errors =
        Metrics.averages(
            kept.hidden(),
            3,
            row ->
                new double[] {
                  row.weight() * Metrics.squaredError(row.label(), labeledOnly.score(row.x())),
                  row.weight() * Metrics.squaredError(row.label(), trained.score(row.x())),
                  row.weight()
                });
    return errors.mean(2) == 0
        ? null
        : new Summary.HiddenLabels(
            (long) errors.weight(),
            errors.mean(0) / errors.mean(2),
            errors.mean(1) / errors.mean(2));
  }
}
