package coupledml.model.report;

import java.io.Serializable;
import java.util.List;

/**
 * How a model and its teacher did on the held-out labels. It calibrates the error that the teacher
 * expects on new rows against an error that was really measured. Only a kept teacher's summary has
 * it.
 *
 * @param error the model's squared error or Brier score
 * @param expectedLoss the mean loss that the teacher expected of the model on the same rows
 * @param residuals for each target, the mean of the label minus the teacher's prediction
 */
public record TeacherCalibration(double error, Mean expectedLoss, List<Mean> residuals)
    implements Serializable {
  public static final Section<TeacherCalibration> SECTION =
      Section.detail("calibration", TeacherCalibration.class);

  /** A mean over the held-out rows. */
  public record Mean(double value, double standardError) implements Serializable {}
}
