package coupledml.job;

import coupledml.Finding;
import coupledml.Option;
import coupledml.model.predictor.Intervals;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code predict} adds to a table. {@link NamedOptions} fills them.
 *
 * @param prefix what stands before the names of the new columns
 * @param interval the level of the prediction intervals; null for none
 * @param explain whether to add each column's contribution
 * @param threshold replaces the model's own; null to keep that
 */
public record PredictOptions(
    String prefix, @Nullable Double interval, boolean explain, @Nullable Double threshold) {
  public PredictOptions {
    prefix = Objects.requireNonNullElse(prefix, "");
    ThresholdOption.check(threshold);
    if (interval != null) {
      Intervals.requireLevel(Finding.of("%s", Option.INTERVAL), interval);
    }
  }
}
