package coupledml.learner.auto;

import java.io.Serializable;
import java.util.List;

/**
 * The user's settings for an additive model.
 *
 * @param maxPairs the most pairs of columns that get a table
 * @param increasing the columns whose increase must never lower the prediction
 * @param decreasing the columns whose increase must never raise the prediction
 */
public record AdditiveSettings(int maxPairs, List<String> increasing, List<String> decreasing)
    implements Serializable {
  public static final String NAME = "additive";
  public static final int DEFAULT_MAX_PAIRS = 8;
}
