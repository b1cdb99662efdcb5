package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.cluster.HadoopFolder;
import coupledml.model.encoding.TableEncoding;
import coupledml.output.StagedOutput;
import coupledml.report.HtmlReport;
import coupledml.spark.ColumnEncoderModel;
import coupledml.spark.CoupledModel;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The folder that {@code train} writes: a pipeline and its two reports. */
final class TrainedFolder implements AutoCloseable {
  private static final String METADATA = "metadata/" + StagedOutput.SPARK_FILE + "?";
  private static final String STAGE =
      "\\d+_[A-Za-z]+_\\p{XDigit}{12}/(" + METADATA + "|(model|encoding)\\.json|trees\\.bin)?";
  static final StagedOutput.Kind KIND =
      new StagedOutput.Kind(
          "a folder that train wrote",
          TrainedFolder::wasWrittenByTrain,
          Pattern.compile(
              "/report\\.(json|html)|/model/(" + METADATA + "|stages/(" + STAGE + ")?)?"));

  private final SparkSession spark;
  private final StagedOutput output;

  /** Checks the place before any work is done. */
  TrainedFolder(SparkSession spark, String location, boolean overwrite) throws IOException {
    this.spark = spark;
    this.output = new StagedOutput(spark, "--out", location, overwrite, KIND);
  }

  private static boolean wasWrittenByTrain(HadoopFolder folder) throws IOException {
    List<String> names = folder.names();
    if (names.isEmpty()) {
      return folder.files().getFileStatus(folder.path()).isDirectory();
    }
    return names.containsAll(List.of("model", "report.json"))
        && new String(folder.read("report.json"), UTF_8).contains("\"generator\": \"coupledml ");
  }

  void save(TableEncoding encoding, CoupledModel<?> model) throws IOException {
    HadoopFolder folder = output.folder();
    ColumnEncoderModel encoder =
        new ColumnEncoderModel(Identifiable.randomUID("columnEncoder"), encoding)
            .setOutputCol(model.getFeaturesCol());
    // A pipeline of transformers fits on nothing but a schema.
    StructType inputs =
        new StructType(
            encoding.features().names().stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    avoidInputNames(model, encoding.features().names());
    new Pipeline()
        .setStages(new PipelineStage[] {encoder, model})
        .fit(spark.createDataFrame(List.<Row>of(), inputs))
        .write()
        .session(spark)
        .save(folder.child("model").location());
    folder.write("report.json", model.summary().toJson().getBytes(UTF_8));
    folder.write("report.html", HtmlReport.of(model.summary()).getBytes(UTF_8));
    output.commit();
  }

  /** An X column may well be called "probability", and the saved pipeline must still run. */
  private static void avoidInputNames(CoupledModel<?> model, List<String> inputs) {
    for (String name : List.of("prediction", "probability", "rawPrediction")) {
      if (model.hasParam(name + "Col") && inputs.stream().anyMatch(name::equalsIgnoreCase)) {
        model.set(name + "Col", "coupledml_" + name);
      }
    }
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}
