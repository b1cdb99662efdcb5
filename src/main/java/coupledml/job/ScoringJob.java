package coupledml.job;

import com.google.gson.Gson;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.Warnings;
import coupledml.cluster.ArrowCells;
import coupledml.cluster.HadoopFolder;
import coupledml.columns.ScoringTable;
import coupledml.io.table.CatalogTable;
import coupledml.io.table.FrameTable;
import coupledml.io.table.LocalRows;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableLog;
import coupledml.io.table.TableReader;
import coupledml.io.table.TableRow;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.format.TableModel;
import coupledml.output.OutputFormat;
import coupledml.output.PredictionColumns;
import coupledml.output.PredictionWriter;
import coupledml.output.StagedOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/** Applies a model to a table: the {@code predict} command. */
public final class ScoringJob {
  private static final String WARNINGS = "coupledml.warnings";

  private final JobSession session;
  private final TableModel model;
  private final ReadOptions reading;

  public ScoringJob(JobSession session, TableModel model, ReadOptions reading) {
    this.session = session;
    this.model = model;
    // Use the missing-value markers of training here too.
    this.reading = reading.alsoMissing(model.encoding().features().missing());
  }

  /** Writes the table again with the predictions added, and returns the number of rows. */
  public long predict(String data, PredictOptions options, String out, boolean overwrite)
      throws IOException {
    OutputFormat format = OutputFormat.of(out);
    ScoringTable.Extras extras =
        ScoringTable.Extras.of(model, options.interval(), options.explain());

    StagedOutput.Kind kind =
        new StagedOutput.Kind(
            "a table apart from the input, with no other files or log in it",
            existing -> isTable(existing, format) && !overlaps(existing, data),
            Pattern.compile("(/" + StagedOutput.SPARK_FILE + "?)?"));
    try (StagedOutput output =
        new StagedOutput(
            HadoopFolder.of(session.hadoop(), out), Option.OUT.flag(), overwrite, kind)) {
      Table table =
          open(
              data,
              format.isDelimited() ? TableReader.Purpose.COPY_AS_TEXT : TableReader.Purpose.COPY);
      PredictionColumns added = newColumns(model, table, options);
      ScoringTable scoring = scoring(table, model, options);
      Progress progress = session.progress();
      progress.stepWithTimeLeft(options.explain() ? "Predicting and explaining" : "Predicting");
      List<TableRow> small = table.source().rowsOnDriver().orElse(null);
      if (small == null) {
        PredictionWriter.write(
            session.spark(),
            table,
            scoring.scored(extras),
            added,
            format,
            output.scratch(),
            output.name());
      } else {
        progress.expect(small.size(), "rows");
        List<ScoringTable.Scored> scored = scoring.scored(small, extras, progress::advance);
        output
            .scratch()
            .write(output.name(), PredictionWriter.delimited(table, scored, added, format));
      }
      output.commit();
      new Warnings(
              FrontEnd.COMMAND_LINE,
              small == null ? scoring.warnings() : scoring.warningsInAdvance())
          .forEach(progress::warn);
      return scoring.rowCount();
    }
  }

  /**
   * Returns the frame with predictions added. Unless it is a stream, its cells are checked
   * immediately. The warnings are returned in the metadata of the last column.
   */
  Dataset<Row> predict(Dataset<?> data, PredictOptions options) {
    ScoringTable.Extras extras =
        ScoringTable.Extras.of(model, options.interval(), options.explain());
    // Of a stream, only the columns can be checked.
    Dataset<?> checked =
        data.isStreaming()
            ? data.sparkSession().createDataFrame(List.<Row>of(), data.schema())
            : data;
    Table table = FrameTable.open(session.spark(), checked, TrainingJob.FRAME, reading);
    PredictionColumns added = newColumns(model, table, options);
    TableModel scorer = ThresholdOption.apply(model, options.threshold());
    ScoringTable scoring = new ScoringTable(table, scorer);
    Metadata warnings =
        new MetadataBuilder()
            .putString(
                WARNINGS,
                new Gson().toJson(new Warnings(FrontEnd.PYTHON, scoring.warningsInAdvance())))
            .build();
    return data.isStreaming()
        ? StreamScoring.predict(data, table, scorer, extras, added, warnings)
        : PredictionWriter.frame(
            data.sparkSession(), table, scoring.scored(extras), added, warnings);
  }

  /** Predicts the {@link LocalRows} in Arrow streams, without a Spark session. */
  static FrameModel.Predicted predict(
      TableModel model, List<byte[]> streams, PredictOptions options) {
    ScoringTable.Extras extras =
        ScoringTable.Extras.of(model, options.interval(), options.explain());
    Table table =
        LocalRows.open(
            streams,
            TrainingJob.FRAME,
            ReadOptions.DETECT.alsoMissing(model.encoding().features().missing()));
    PredictionColumns added = newColumns(model, table, options);
    ScoringTable scoring = scoring(table, model, options);
    List<byte[]> scored =
        ((LocalRows) table.source())
            .batches()
            .map(
                rows ->
                    scoring.scored(rows, extras, finished -> {}).stream()
                        .map(added::values)
                        .toList())
            .map(values -> ArrowCells.write(added.fields(), values))
            .toList();
    return new FrameModel.Predicted(
        scored, new Warnings(FrontEnd.PYTHON, scoring.warningsInAdvance()));
  }

  private Table open(String data, TableReader.Purpose purpose) {
    session.progress().step("Reading " + data);
    return session.open(
        data,
        reading,
        purpose,
        model.encoding().features().columns().stream().map(ColumnEncoding::name).toList());
  }

  private static ScoringTable scoring(Table table, TableModel model, PredictOptions options) {
    return new ScoringTable(table, ThresholdOption.apply(model, options.threshold()));
  }

  private static PredictionColumns newColumns(
      TableModel model, Table table, PredictOptions options) {
    PredictionColumns added =
        new PredictionColumns(
            options.prefix(),
            model.task(),
            model.encoding().label().classes(),
            options.interval() != null,
            options.explain() ? model.encoding().features().names() : List.of());
    added.requireNewIn(table);
    return added;
  }

  /**
   * Returns whether the existing output is a table that may be replaced. A folder may also hold the
   * user's hidden files, but no others, since those would be read as part of the table.
   */
  private static boolean isTable(HadoopFolder existing, OutputFormat format) throws IOException {
    String part = "(?=.*\\.(parquet|orc)$)" + StagedOutput.SPARK_FILE;
    // New parts beside an old log would break the table that the log describes.
    if (TableLog.among(existing.files(), existing.path(), existing.names()) != null) {
      return false;
    }
    return existing.files().getFileStatus(existing.path()).isFile()
        || (!format.isOneFile()
            && existing.names().stream()
                .allMatch(
                    name -> name.matches("[._][^=]*|" + StagedOutput.SYSTEM_FOLDER + "|" + part)));
  }

  private boolean overlaps(HadoopFolder output, String data) throws IOException {
    if (!CatalogTable.isNamedBy(data)) {
      return overlaps(output, HadoopFolder.of(session.hadoop(), data));
    }
    for (Path folder : CatalogTable.folders(session.spark(), data)) {
      if (overlaps(
          output, new HadoopFolder(folder.getFileSystem(output.files().getConf()), folder))) {
        return true;
      }
    }
    return false;
  }

  private static boolean overlaps(HadoopFolder output, HadoopFolder input) throws IOException {
    List<Path> sources = List.of(input.path());
    if (!input.files().exists(input.path())) {
      FileStatus[] matches = input.files().globStatus(input.path());
      sources =
          matches == null ? List.of() : Arrays.stream(matches).map(FileStatus::getPath).toList();
    }
    String written = output.resolved() + "/";
    for (Path source : sources) {
      String read = new HadoopFolder(input.files(), source).resolved() + "/";
      if (read.startsWith(written) || written.startsWith(read)) {
        return true;
      }
    }
    return false;
  }
}
