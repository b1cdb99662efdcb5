package coupledml.cli;

import coupledml.BadInputException;
import coupledml.cluster.SparkCells;
import coupledml.columns.ColumnRoles;
import coupledml.columns.EncodedRow;
import coupledml.columns.LabelHoldout;
import coupledml.columns.TrainingTable;
import coupledml.math.ColumnStats;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.TableModel;
import coupledml.report.TextReport;
import coupledml.select.Method;
import coupledml.spark.CoupledClassificationModel;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledModel;
import coupledml.table.Table;
import coupledml.table.TableReader;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One run of {@code train}, from the table to the saved folder. */
final class TrainingRun {
  private static final String FEATURES = "coupledml_features";
  private static final String PRIVILEGED = "coupledml_privileged";
  private static final String LABEL = "coupledml_label";
  private static final String WEIGHT = "coupledml_weight";
  private static final String GROUP = "coupledml_group";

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
      Dataset<Row> frame = frame(table, kept == null ? table.rows() : kept.training());

      session.progress().step("Training");
      CoupledModel<?> model = estimator.fit(frame);
      if (model instanceof CoupledClassificationModel<?> classifier
          && classifier.numClasses() < label.classes().size()) {
        throw new BadInputException(
            "Every row of the class "
                + Cells.quote(label.classes().get(classifier.numClasses()))
                + " has weight 0. Give one a weight, or remove those rows.");
      }
      Summary.HiddenLabels hidden =
          kept == null ? null : scoreHidden(kept, table.encoding(), model, estimator, frame);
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
                  named(model.summary().reliance(), table.encoding().features().slotNames()),
                  warnings);

      session.progress().step("Saving");
      output.save(table.encoding(), model.withSummary(summary));
      warnings.forEach(session.progress()::warn);
      session.print(TextReport.of(summary));
    }
  }

  /** The stage knows the slots of a wide vector only by number. */
  private static List<Summary.Reliance> named(List<Summary.Reliance> reliance, List<String> slots) {
    return reliance.stream()
        .map(
            entry ->
                entry.feature().matches(FEATURES + "\\[\\d+]")
                    ? new Summary.Reliance(
                        slots.get(Integer.parseInt(entry.feature().replaceAll("\\D", ""))),
                        entry.effect())
                    : entry)
        .toList();
  }

  private CoupledEstimator<?, ?> estimator(LearnerChoice learner, LabelEncoding label) {
    CoupledEstimator<?, ?> estimator = learner.estimatorFor(label);
    estimator
        .setFeaturesCol(FEATURES)
        .setPrivilegedCols(PRIVILEGED)
        .setLabelCol(LABEL)
        .setWeightCol(WEIGHT)
        .setGroupCol(flags.group == null ? "" : GROUP);
    flags.stage.applyTo(estimator);
    return estimator;
  }

  private Dataset<Row> frame(TrainingTable table, JavaRDD<EncodedRow> rows) {
    StructType schema =
        new StructType()
            .add(SparkCells.vectorField(FEATURES, table.encoding().features().slotNames()))
            .add(SparkCells.vectorField(PRIVILEGED, table.privileged().slotNames()))
            .add(LABEL, DataTypes.DoubleType)
            .add(WEIGHT, DataTypes.DoubleType)
            .add(GROUP, DataTypes.StringType);
    return session
        .spark()
        .createDataFrame(
            rows.map(
                row ->
                    RowFactory.create(
                        SparkCells.toSpark(row.x()),
                        row.w() == null ? null : SparkCells.toSpark(row.w()),
                        row.label(),
                        row.weight(),
                        row.group())),
            schema);
  }

  /** The hidden labels score the model beside a labeled-only fit, and take no other part. */
  private Summary.@Nullable HiddenLabels scoreHidden(
      LabelHoldout kept,
      TableEncoding encoding,
      CoupledModel<?> model,
      CoupledEstimator<?, ?> estimator,
      Dataset<Row> frame) {
    session.progress().step("Scoring the hidden labels");
    CoupledEstimator<?, ?> plain =
        estimator.copy(ParamMap.empty()).setMethod(Method.LABELED_ONLY.key()).setLambdas();
    if (plain.hasParam("nu")) {
      plain.clear(plain.getParam("nu"));
    }
    CoupledModel<?> baseline = plain.fit(frame);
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
