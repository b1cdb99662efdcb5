package coupledml.learner.auto;

import java.io.Serializable;
import java.util.List;

/**
 * What the user asked of an additive model.
 *
 * @param maxPairs the most pairs of columns that get a table
 * @param increasing the columns in which the prediction must never fall
 * @param decreasing the columns in which it must never rise
 */
public record AdditiveSettings(int maxPairs, List<String> increasing, List<String> decreasing)
    implements Serializable {
  public static final String NAME = "additive";
  public static final int DEFAULT_MAX_PAIRS = 8;
}
