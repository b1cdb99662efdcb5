package coupledml.job;

import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.Folder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.spark.ClassifierParams;
import coupledml.spark.ColumnEncoderModel;
import coupledml.spark.CoupledModel;
import coupledml.spark.NestedStages;
import coupledml.spark.Pipelines;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The result of {@code train}: the encoding of the table's columns, and a model of the encoded
 * rows.
 */
public record Trained(TableEncoding encoding, CoupledModel<?> model) implements Serializable {
  TableModel tableModel() {
    return new TableModel(
        encoding,
        model.deployment(),
        model instanceof ClassifierParams classifier
            ? classifier.getThreshold()
            : TableModel.EVEN_ODDS);
  }

  /**
   * Reads a saved pipeline stage by stage, because Spark's Java reader refuses a pipeline that
   * Python wrote.
   */
  static Trained read(Folder root) throws IOException {
    List<Folder> stages = SavedModel.stagesIn(root);
    return new Trained(
        SavedModel.read(root).model().encoding(),
        NestedStages.load(stages.get(stages.size() - 1), CoupledModel.class));
  }

  /** The kept teacher of a model that has just been trained. */
  Optional<Trained> teacher() {
    return model.hasTeacher() ? Optional.of(of(model.teacher())) : Optional.empty();
  }

  /** Takes apart a pipeline of an encoder and a model. */
  static Trained of(PipelineModel pipeline) {
    return new Trained(
        Pipelines.tableModel(pipeline).encoding(), (CoupledModel<?>) pipeline.stages()[1]);
  }

  void save(Folder folder) throws IOException {
    Pipelines.save(encoder(), model, folder);
  }

  /**
   * Creates the encoder stage. It also renames any output column of the model that has the name of
   * an input.
   */
  private ColumnEncoderModel encoder() {
    ColumnEncoderModel encoder =
        new ColumnEncoderModel(Identifiable.randomUID("columnEncoder"), encoding)
            .setOutputCol(model.getFeaturesCol());
    List<String> inputs = encoding.features().names();
    // An X column may well be called "probability", and the saved pipeline must still run.
    for (String name : List.of("prediction", "probability", "rawPrediction")) {
      if (model.hasParam(name + "Col") && inputs.stream().anyMatch(name::equalsIgnoreCase)) {
        model.set(name + "Col", "coupledml_" + name);
      }
    }
    return encoder;
  }

  /** The two stages that are saved. */
  PipelineModel pipeline(SparkSession spark) {
    // A pipeline of transformers fits on nothing but a schema.
    StructType schema =
        new StructType(
            encoding.features().names().stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    return new Pipeline()
        .setStages(new PipelineStage[] {encoder(), model})
        .fit(spark.createDataFrame(List.<Row>of(), schema));
  }
}
