package coupledml.spark;

import coupledml.model.encoding.TableEncoding;
import coupledml.model.format.FittedStage;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.util.Identifiable;

/**
 * Wraps a kept teacher as a pipeline. A teacher is a blend of models, so the model stages of {@code
 * auto} can hold it.
 */
final class TeacherStages {
  /** The encoder's output, which must not be one of the user's columns or the student's input. */
  private static final String FEATURES = "coupledml_teacher_features";

  private TeacherStages() {}

  /** Builds the pipeline. The teacher gets the same output columns and threshold as its student. */
  static PipelineModel of(CoupledModel<?> student, TableEncoding encoding, FittedStage teacher) {
    String uid = Identifiable.randomUID("coupledTeacher");
    CoupledModel<?> model =
        student instanceof ClassifierParams
            ? new CoupledAutoClassificationModel(uid, teacher)
            : new CoupledAutoRegressionModel(uid, teacher);
    for (String name :
        List.of("predictionCol", "probabilityCol", "rawPredictionCol", "threshold")) {
      if (student.hasParam(name) && model.hasParam(name)) {
        model.set(name, student.getOrDefault(student.getParam(name)));
      }
    }
    model.setFeaturesCol(FEATURES);
    ColumnEncoderModel encoder =
        new ColumnEncoderModel(Identifiable.randomUID("columnEncoder"), encoding)
            .setOutputCol(FEATURES);
    return new PipelineModel(
        Identifiable.randomUID("pipeline"), new Transformer[] {encoder, model});
  }
}
