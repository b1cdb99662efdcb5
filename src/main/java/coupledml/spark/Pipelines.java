package coupledml.spark;

import coupledml.BadInputException;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.onnx.OnnxModel;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.VectorAssembler;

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
