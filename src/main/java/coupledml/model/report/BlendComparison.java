package coupledml.model.report;

import coupledml.model.Summary;

/**
 * The held-out error of an additive model, beside that of {@code auto}'s full blend of students.
 *
 * @param excess the additive model's error minus the blend's, as a share of the blend's; 0.04 means
 *     4% more error
 */
public record BlendComparison(double error, double blendError, Summary.Estimate excess) {
  public static final Section<BlendComparison> SECTION =
      Section.detail("fullBlend", BlendComparison.class);
}
