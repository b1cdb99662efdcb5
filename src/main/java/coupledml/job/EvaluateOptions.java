package coupledml.job;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.model.predictor.Intervals;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code evaluate} measures. {@link NamedOptions} fills them, and an option that is not given
 * is null.
 *
 * @param interval the level of the prediction intervals whose coverage is measured
 * @param threshold replaces the model's own threshold
 * @param by the column whose values make the segments
 * @param against the folder of a model to compare with
 * @param againstColumn the column that holds predictions to compare with
 */
public record EvaluateOptions(
    @Nullable String out,
    boolean overwrite,
    @Nullable Double interval,
    @Nullable Double threshold,
    @Nullable String by,
    @Nullable String weight,
    @Nullable String group,
    @Nullable String against,
    @Nullable String againstColumn,
    boolean failOnAlarm) {
  public EvaluateOptions {
    if (interval != null) {
      Intervals.requireLevel(Finding.of("%s", Option.INTERVAL), interval);
    }
    ThresholdOption.check(threshold);
    requireTextIfGiven(Option.OUT, out);
    requireTextIfGiven(Option.BY, by);
    requireTextIfGiven(Option.WEIGHT, weight);
    requireTextIfGiven(Option.GROUP, group);
    requireTextIfGiven(Option.AGAINST, against);
    requireTextIfGiven(Option.AGAINST_COLUMN, againstColumn);
    if (against != null && againstColumn != null) {
      throw twoComparisons();
    }
  }

  static EvaluateOptions fromJson(String json) {
    Map<String, Object> values =
        NamedOptions.fromJson(json, NamedOptions.names(EvaluateOptions.class));
    return NamedOptions.fill(EvaluateOptions.class, values);
  }

  static BadInputException twoComparisons() {
    return BadInputException.of(
        "One run makes one comparison. Give %s or %s, but not both.",
        Option.AGAINST, Option.AGAINST_COLUMN);
  }

  private static void requireTextIfGiven(Option option, @Nullable String value) {
    if (value != null) {
      OptionChecks.requireText(option, value);
    }
  }

  /** Whether an option asks for something that a table without labels can give. */
  boolean allowsUnlabeled() {
    return out != null || by != null || failOnAlarm;
  }
}
