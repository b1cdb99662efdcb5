package coupledml.spark;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import coupledml.BadInputException;
import coupledml.model.format.Folder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.util.Identifiable;

/** Takes fitted stages out of Spark, without saving them first. */
public final class Pipelines {
  private Pipelines() {}

  /**
   * A model stage as ONNX, or a {@code PipelineModel} of the stages that {@code Scorer} takes. It
   * has the outputs {@code lower} and {@code upper} if the model has intervals on.
   */
  public static byte[] toOnnx(Transformer fitted) {
    TableModel model = tableModel(fitted);
    List<Transformer> stages = stages(fitted);
    return OnnxModel.of(model, OptionalColumns.level(stages.get(stages.size() - 1)));
  }

  /** Internal: the stages as one function of a table's cells. */
  public static TableModel tableModel(Transformer fitted) {
    List<Transformer> stages = stages(fitted);
    Transformer last = stages.get(stages.size() - 1);
    if (!(last instanceof CoupledModel<?> model)) {
      throw needsSpark(last);
    }
    Transformer first = stages.get(0);
    if (stages.size() > 2) {
      throw needsSpark(
          first instanceof ColumnEncoderModel || first instanceof VectorAssembler
              ? stages.get(1)
              : first);
    }
    if (stages.size() == 2 && !feeds(first, model)) {
      throw needsSpark(first);
    }
    return SavedModel.of(
            first instanceof ColumnEncoderModel encoder ? encoder.encoding() : null,
            model.fitted(),
            model instanceof ClassifierParams classifier
                ? classifier.getThreshold()
                : TableModel.EVEN_ODDS)
        .model();
  }

  /**
   * Internal: saves our two stages in the layout of a {@code PipelineModel}. Spark's own writer
   * would run a job, which takes over a second.
   */
  public static void save(ColumnEncoderModel encoder, CoupledModel<?> model, Folder folder)
      throws IOException {
    JsonObject params = new JsonObject();
    params.add("stageUids", new Gson().toJsonTree(List.of(encoder.uid(), model.uid())));
    folder
        .child("metadata")
        .write(
            "part-00000",
            StageWriter.metadata(
                PipelineModel.class,
                Identifiable.randomUID("pipeline"),
                params,
                new JsonObject(),
                new JsonObject()));
    folder.child("metadata").write("_SUCCESS", new byte[0]);
    ((StageWriter) encoder.write())
        .writeTo(folder.child("stages").child("0_" + encoder.uid()), false);
    ((StageWriter) model.write()).writeTo(folder.child("stages").child("1_" + model.uid()), false);
  }

  private static List<Transformer> stages(Transformer fitted) {
    return fitted instanceof PipelineModel pipeline && pipeline.stages().length > 0
        ? List.of(pipeline.stages())
        : List.of(fitted);
  }

  private static boolean feeds(Transformer stage, CoupledModel<?> model) {
    return stage instanceof ColumnEncoderModel encoder
        ? encoder.getOutputCol().equals(model.getFeaturesCol())
        : stage instanceof VectorAssembler assembler
            && List.of(assembler.getInputCols()).equals(model.deployment().slotNames());
  }

  private static BadInputException needsSpark(Transformer stage) {
    return SavedModel.needsSpark("The pipeline", stage.getClass().getName(), stage.uid());
  }
}
